package web

import (
	"bytes"
	"html"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testbrowser"
)

// client is a person with cookies but no browser.
type client struct {
	t    *testing.T
	url  string
	http *http.Client
}

// reply is the last response of a chain of redirects.
type reply struct {
	t      *testing.T
	status int
	header http.Header
	path   string
	body   string
}

func newClient(t *testing.T, url string) *client {
	t.Helper()
	jar, err := cookiejar.New(nil)
	testkit.NoError(t, err)
	return &client{t: t, url: url, http: &http.Client{Jar: jar}}
}

// as signs in with the demo's password. With no name, the person is a stranger.
func (o *testOffice) as(t *testing.T, name string) *client {
	t.Helper()
	c := newClient(t, o.url)
	if name != "" {
		c.post("/sign-in", "name", name, "password", accounts.DemoPassword, "next", "/account").want(http.StatusOK, "Sign out")
	}
	return c
}

// signIn uses the demo's buttons.
func (o *testOffice) signIn(tab *testbrowser.Tab, name string) *testbrowser.Tab {
	tab.Open(o.url + "/sign-in")
	tab.Follow(name)
	return tab
}

func (c *client) request(method, path string, body io.Reader) *http.Request {
	c.t.Helper()
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.url+path, body)
	testkit.NoError(c.t, err)
	return request
}

func (c *client) send(request *http.Request) reply {
	c.t.Helper()
	response, err := c.http.Do(request)
	testkit.NoError(c.t, err)
	defer response.Body.Close()
	r := reply{t: c.t, status: response.StatusCode, header: response.Header, path: response.Request.URL.Path}
	if r.header.Get("Content-Type") != "text/event-stream" {
		body, err := io.ReadAll(response.Body)
		testkit.NoError(c.t, err)
		r.body = string(body)
	}
	return r
}

func (c *client) get(path string) reply {
	c.t.Helper()
	return c.send(c.request(http.MethodGet, path, nil))
}

// pairs reads names and values in turn. A later value replaces an earlier.
func pairs(namesAndValues []string) url.Values {
	values := url.Values{}
	for i := 0; i < len(namesAndValues); i += 2 {
		values.Set(namesAndValues[i], namesAndValues[i+1])
	}
	return values
}

func (c *client) post(path string, namesAndValues ...string) reply {
	c.t.Helper()
	request := c.request(http.MethodPost, path, strings.NewReader(pairs(namesAndValues).Encode()))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return c.send(request)
}

func (c *client) upload(path, field string, file input.File, namesAndValues ...string) reply {
	c.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for name, values := range pairs(namesAndValues) {
		testkit.NoError(c.t, form.WriteField(name, values[0]))
	}
	part, err := form.CreateFormFile(field, file.Name)
	testkit.NoError(c.t, err)
	_, err = part.Write(file.Data)
	testkit.NoError(c.t, err)
	testkit.NoError(c.t, form.Close())
	request := c.request(http.MethodPost, path, &body)
	request.Header.Set("Content-Type", form.FormDataContentType())
	return c.send(request)
}

var tag = regexp.MustCompile(`<[^>]*>`)

// text is the body without its markup.
func (r reply) text() string {
	if !strings.HasPrefix(r.header.Get("Content-Type"), "text/html") {
		return r.body
	}
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(r.body, " "))), " ")
}

func (r reply) want(status int, texts ...string) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("%s: status %d, want %d: %.2000s", r.path, r.status, status, r.text())
	}
	for _, text := range texts {
		if !strings.Contains(r.text(), text) {
			r.t.Fatalf("%s lacks %q: %.3000s", r.path, text, r.text())
		}
	}
	return r
}

func (r reply) lacks(texts ...string) {
	r.t.Helper()
	for _, text := range texts {
		if strings.Contains(r.text(), text) {
			r.t.Errorf("%s shows %q", r.path, text)
		}
	}
}

// value is that of the first input with a name.
func (r reply) value(name string) string {
	r.t.Helper()
	element := regexp.MustCompile(`<input [^>]*name="` + name + `"[^>]*>`).FindString(r.body)
	match := regexp.MustCompile(`value="([^"]*)"`).FindStringSubmatch(element)
	if match == nil {
		r.t.Fatalf("%s has no input %q", r.path, name)
	}
	return html.UnescapeString(match[1])
}
