// Package drill keeps an office busy while a test does it harm, and then checks that nothing acknowledged was lost.
package drill

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/store/views"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/workload"
)

var seed = flag.Uint64("seed", 1, "chooses the moments of the faults")

// NewRandom follows the flag -seed.
func NewRandom() *rand.Rand { return rand.New(rand.NewPCG(*seed, 0)) }

// Bridges is the length of every route: two modeled bridges and four screened ones.
const Bridges = 6

// Require skips a test that this machine cannot run, except in CI.
func Require(tb testing.TB, what string, err error) {
	tb.Helper()
	if err != nil && os.Getenv("CI") == "" {
		tb.Skipf("this test needs %s: %v", what, err)
	}
	testkit.NoError(tb, err)
}

// Site is one web address of an office, as an administrator uses it.
type Site struct {
	testing.TB
	URL, Token string
	// Archive is its folder of bundles.
	Archive string
	Client  *http.Client
	// Spanpass runs a command of the binary against it.
	Spanpass func(args ...string) testserver.Result
}

// SiteOf is the site of a single process.
func SiteOf(tb testing.TB, server *testserver.Server) Site {
	return Site{
		TB: tb, URL: server.URL, Token: server.Token, Archive: filepath.Join(server.Data, "archive"),
		Client: http.DefaultClient, Spanpass: server.Run,
	}
}

// Command runs a command of the binary, which must succeed.
func (s Site) Command(args ...string) {
	s.Helper()
	result := s.Spanpass(args...)
	if result.Status != 0 {
		s.Fatalf("%s ended with status %d: %s%s", args[0], result.Status, result.Stdout, result.Stderr)
	}
}

// ImportBridges imports what every trip needs.
func (s Site) ImportBridges() {
	s.Command(append([]string{"import"}, workload.Files(s, Bridges)...)...)
}

// Open makes a request, and leaves the answer to be read.
func (s Site) Open(ctx context.Context, method, path string, body []byte) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.URL+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+s.Token)
	request.Header.Set("Content-Type", "application/json")
	return s.Client.Do(request)
}

// Call gives status zero where there was no answer.
func (s Site) Call(method, path string, body []byte) (status int, answer string) {
	ctx, cancel := context.WithTimeout(s.Context(), testserver.Patience)
	defer cancel()
	response, err := s.Open(ctx, method, path, body)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(text)
}

// Ask calls the API, again for as long as the office is recovering.
func Ask[T any](s Site, method, path, body string) (answer T) {
	s.Helper()
	testserver.Eventually(s, path+" answers", func() bool {
		status, text := s.Call(method, "/api/v1"+path, []byte(body))
		if status >= 400 && status < 500 {
			s.Fatalf("%s %s: %d %s", method, path, status, text)
		}
		return status/100 == 2 && json.Unmarshal([]byte(text), &answer) == nil
	})
	return answer
}

// AwaitHealth waits until a path answers with a status and some words.
func (s Site) AwaitHealth(path string, status int, words string) {
	s.Helper()
	testserver.Eventually(s, fmt.Sprintf("%s gives %d %s", path, status, words), func() bool {
		got, text := s.Call(http.MethodGet, path, nil)
		return got == status && strings.Contains(text, words)
	})
}

// AwaitReady waits until all that the process needs is working.
func (s Site) AwaitReady() { s.AwaitHealth("/readyz", http.StatusOK, "ready") }

// Applications lists all that match a query, such as "status=approved".
func (s Site) Applications(query string) (all []views.Summary) {
	for after := ""; ; {
		page := Ask[views.Page](s, http.MethodGet, "/applications?limit=500&"+query+after, "")
		all = append(all, page.Applications...)
		if page.Next == "" {
			return all
		}
		after = "&after=" + url.QueryEscape(page.Next)
	}
}
