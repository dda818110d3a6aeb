package cli

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/internal/ops/datadir"
)

const tokenVariable = "SPANPASS_TOKEN"

func clientCommands() []*cobra.Command {
	return []*cobra.Command{
		obstaclesCommand(), importCommand(), submitCommand(), statusCommand(), listCommand(), policyCommand(), natsKeyCommand(),
	}
}

// Client calls a server's API. It sets no time limit, since imports and exports take as long as they take.
type Client struct {
	url, token string
	http       *http.Client
}

// WithClient gives a command the flags --data and --server, and has it run with the client that they describe.
func WithClient(command *cobra.Command, run func(command *cobra.Command, client *Client, args []string) error) *cobra.Command {
	data := command.Flags().String("data", datadir.Default, "the data folder of a server on this machine")
	server := command.Flags().String("server", "", "the address of a server, with a token in "+tokenVariable)
	command.MarkFlagsMutuallyExclusive("data", "server")
	command.RunE = func(command *cobra.Command, args []string) error {
		client, err := newClient(*data, *server)
		if err != nil {
			return err
		}
		defer client.http.CloseIdleConnections()
		return run(command, client, args)
	}
	return command
}

func newClient(data, server string) (*Client, error) {
	token := strings.TrimSpace(os.Getenv(tokenVariable))
	if server == "" {
		found, err := datadir.FindServer(data)
		if err != nil {
			return nil, err
		}
		server, token = found.URL, cmp.Or(token, found.Token)
	}
	if address, err := url.Parse(server); err != nil || address.Host == "" ||
		address.Scheme != "http" && address.Scheme != "https" {
		return nil, BadInput(fmt.Errorf("--server %q is not an address such as https://permits.example", server))
	}
	if token == "" {
		return nil, BadInput(fmt.Errorf("--server needs an API token in %s", tokenVariable))
	}
	return &Client{url: strings.TrimRight(server, "/"), token: token, http: &http.Client{
		Transport: &http.Transport{
			Proxy: http.ProxyFromEnvironment, MaxIdleConnsPerHost: batchWorkers, TLSHandshakeTimeout: handshakeTimeout,
			ExpectContinueTimeout: time.Second,
		},
		// A redirect would turn a POST into a GET, and seem to succeed.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

// Request is a call of the API.
type Request struct {
	// Method is GET if empty.
	Method string
	// Path follows /api/v1, and has its parts escaped.
	Path   string
	Query  url.Values
	Header http.Header
	Body   io.Reader
}

// Open returns the body of a good answer, to be closed. An error of the asker's making is marked as bad input.
func (c *Client) Open(ctx context.Context, r Request) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, r.Method, c.url+"/api/v1"+r.Path, r.Body)
	if err != nil {
		return nil, err
	}
	request.URL.RawQuery = r.Query.Encode()
	if r.Header != nil {
		request.Header = r.Header.Clone()
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	response, err := c.http.Do(request)
	if err != nil {
		return nil, fmt.Errorf("no answer from %s: %w", c.url, errors.Unwrap(err))
	}
	if response.StatusCode >= http.StatusMultipleChoices {
		defer response.Body.Close()
		return nil, readProblem(response).classified()
	}
	return response.Body, nil
}

// Call makes a request and decodes its JSON answer.
func Call[T any](ctx context.Context, c *Client, r Request) (answer T, err error) {
	body, err := c.Open(ctx, r)
	if err != nil {
		return answer, err
	}
	defer body.Close()
	data, err := io.ReadAll(body)
	if err == nil {
		err = json.Unmarshal(data, &answer)
	}
	if err != nil {
		return answer, fmt.Errorf("read the answer from %s: %w", c.url, err)
	}
	return answer, nil
}

func post(path string, query url.Values, body []byte) Request {
	return Request{Method: http.MethodPost, Path: path, Query: query, Body: bytes.NewReader(body)}
}
