package compat

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

func TestServer(t *testing.T) {
	server := testserver.Start(t, "--demo", "--monitor-listen", "127.0.0.1:0")
	t.Run("API", func(t *testing.T) { checkAPI(t, server.URL) })
	t.Run("pages", func(t *testing.T) { checkPages(t, server.URL) })
	t.Run("command keys", func(t *testing.T) {
		stillOffered(t, "server-command-keys.txt", printedKeys(t, []string{
			"submit --wait " + sample(t, "1-approved-with-conditions.json"),
			"submit --wait " + sample(t, "4-detour.json"),
			"import examples/inventory/county.txt --preview",
			"list", "policy show", "audit checkpoint", "audit ledger", "audit key", "audit bridge 1001",
		}, "--data", server.Data))
	})
	t.Run("metrics", func(t *testing.T) {
		_, text := fetch(t, http.MethodGet, server.MonitorURL+"/metrics")
		stillOffered(t, "metrics.txt", regexp.MustCompile(`(?m)^# TYPE spanpass_.*`).FindAllString(text, -1))
	})
}

// sample copies an example application, with its days of travel in the future.
func sample(t *testing.T, name string) string {
	text := testfiles.Read(t, testfiles.Repo(t, "examples/applications/"+name))
	path := filepath.Join(t.TempDir(), name)
	testkit.NoError(t, os.WriteFile(path, regexp.MustCompile(`"20\d\d-`).ReplaceAll(text, []byte(`"2099-`)), 0o600))
	return path
}

func fetch(t *testing.T, method, url string) (status int, body string) {
	t.Helper()
	client := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(testkit.Must(http.NewRequestWithContext(t.Context(), method, url, nil)))
	testkit.NoError(t, err)
	defer response.Body.Close()
	return response.StatusCode, string(testkit.Must(io.ReadAll(response.Body)))
}

var (
	pageRoute = regexp.MustCompile(`\b(get|post)\("(/[^"]*)"`)
	wildcard  = regexp.MustCompile(`\{\w+\}`)
)

func checkPages(t *testing.T, site string) {
	if *record != "" {
		var routes []string
		for _, path := range testkit.Must(filepath.Glob(testfiles.Repo(t, "web/*routes.go"))) {
			for _, match := range pageRoute.FindAllStringSubmatch(string(testfiles.Read(t, path)), -1) {
				routes = append(routes, strings.ToUpper(match[1])+" "+strings.TrimSuffix(match[2], "{$}"))
			}
		}
		write(t, "pages.txt", routes)
	}
	answers := func(route string) bool {
		method, path, _ := strings.Cut(route, " ")
		status, body := fetch(t, method, site+wildcard.ReplaceAllString(path, "x"))
		return status != http.StatusMethodNotAllowed && !strings.Contains(body, "no page at this address")
	}
	if answers("GET /never-offered") {
		t.Fatal("a missing page is not told from one that is there")
	}
	for path, routes := range released(t, "pages.txt") {
		for _, route := range routes {
			if !answers(route) {
				t.Errorf("%s offered %s, and it is gone", path, route)
			}
		}
	}
}

type schema struct {
	Ref        string `json:"$ref"`
	Type       any
	Enum       []any
	Required   []string
	Properties map[string]*schema
	Items      *schema
	OneOf      []*schema
	AnyOf      []*schema
}

type body struct {
	Content map[string]struct{ Schema *schema }
}

type document struct {
	Paths map[string]map[string]struct {
		Roles      []string `json:"x-roles"`
		Parameters []struct {
			Name, In string
			Required bool
		}
		RequestBody body
		Responses   map[string]body
	}
	Components struct{ Schemas map[string]*schema }
}

// checkAPI wants every operation, role, parameter and key to be there still, and no request to need more than it did.
func checkAPI(t *testing.T, site string) {
	_, text := fetch(t, http.MethodGet, site+"/api/v1/openapi.json")
	var api document
	testkit.NoError(t, json.Unmarshal([]byte(text), &api))
	var offered, needed []string
	for path, item := range api.Paths {
		for method, operation := range item {
			name := strings.ToUpper(method) + " " + strings.TrimPrefix(path, "/api/v1")
			offered = append(offered, name)
			for _, role := range operation.Roles {
				offered = append(offered, name+" admits "+role)
			}
			for _, parameter := range operation.Parameters {
				offered = append(offered, name+" "+parameter.In+" "+parameter.Name)
				if parameter.Required {
					needed = append(needed, name+" ."+parameter.Name)
				}
			}
			for mediaType, content := range operation.RequestBody.Content {
				api.walk(name+" takes "+mediaType+" ", content.Schema, nil, func(at string, s *schema) {
					offered = append(offered, s.facts(at)...)
					for _, key := range s.Required {
						needed = append(needed, strings.TrimSpace(at)+" ."+key)
					}
				})
			}
			for status, response := range operation.Responses {
				for _, content := range response.Content {
					api.walk(name+" gives "+status+" ", content.Schema, nil, func(at string, s *schema) {
						offered = append(offered, s.facts(at)...)
					})
				}
			}
		}
	}
	stillOffered(t, "api.txt", offered)
	if *record != "" {
		write(t, "api-required.txt", needed)
	}
	for path, was := range released(t, "api-required.txt") {
		known := released(t, "api.txt")[filepath.Join(filepath.Dir(path), "api.txt")]
		for _, line := range needed {
			holder := line[:strings.LastIndex(line, " .")]
			if slices.Contains(known, holder) && !slices.Contains(was, line) {
				t.Errorf("%s did not require this: %s", path, line)
			}
		}
	}
}

// walk visits a schema and all within it, under its path of keys. The names of schemas are no part of the promise.
func (d document) walk(at string, s *schema, within []string, visit func(at string, s *schema)) {
	if s == nil || slices.Contains(within, s.Ref) {
		return
	}
	if s.Ref != "" {
		d.walk(at, d.Components.Schemas[filepath.Base(s.Ref)], append(slices.Clip(within), s.Ref), visit)
		return
	}
	visit(at, s)
	d.walk(at+"[]", s.Items, within, visit)
	for _, choice := range slices.Concat(s.OneOf, s.AnyOf) {
		d.walk(at, choice, within, visit)
	}
	for _, key := range slices.Sorted(maps.Keys(s.Properties)) {
		d.walk(at+"."+key, s.Properties[key], within, visit)
	}
}

func (s *schema) facts(at string) []string {
	at = strings.TrimSpace(at)
	var facts []string
	// A type may be a list, such as an array or null. An object is known by its keys, under its bare path.
	for _, kind := range strings.Fields(strings.Trim(fmt.Sprint(s.Type), "[]")) {
		switch kind {
		case "object":
			facts = append(facts, at)
		case "null", "<nil>":
		default:
			facts = append(facts, at+" "+kind)
		}
	}
	for _, value := range s.Enum {
		facts = append(facts, fmt.Sprintf("%s may be %q", at, fmt.Sprint(value)))
	}
	return facts
}
