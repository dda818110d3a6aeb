package api

import (
	"context"
	"encoding/json"
	"net/http"
	"reflect"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/spanpass/spanpass/internal/audit"
	"github.com/spanpass/spanpass/internal/audit/checkpoint"
	"github.com/spanpass/spanpass/internal/audit/whatif"
)

type jobInput[Body any] struct {
	Accept string `header:"Accept" doc:"application/x-ndjson asks for lines of progress before the result."`
	Body   *Body
}

// jobLine is one line of a streamed job. The last holds a result or a problem.
type jobLine[Result any] struct {
	Done    int      `json:"done,omitempty"`
	Total   int      `json:"total,omitempty"`
	Result  *Result  `json:"result,omitempty"`
	Problem *problem `json:"problem,omitempty"`
}

func (s *server) whatIf(ctx context.Context, in *jobInput[whatif.Question]) (*huma.StreamResponse, error) {
	job, err := s.Audit.WhatIf(ctx, asker(ctx), in.body())
	if err != nil {
		return nil, err
	}
	return runJob(ctx, s, "what-if", in.Accept, job)
}

type keptCheckpoints struct {
	Checkpoints []checkpoint.Copy `json:"checkpoints,omitempty" doc:"Checkpoints that were kept outside the office."`
}

func (s *server) checkLedger(ctx context.Context, in *jobInput[keptCheckpoints]) (*huma.StreamResponse, error) {
	job, err := s.Audit.CheckLedger(ctx, asker(ctx), in.body().Checkpoints)
	if err != nil {
		return nil, err
	}
	return runJob(ctx, s, "check-ledger", in.Accept, job)
}

func (in *jobInput[Body]) body() (body Body) {
	if in.Body != nil {
		body = *in.Body
	}
	return body
}

func runJob[Result any](
	ctx context.Context, s *server, operation, accept string, job audit.Job[Result],
) (*huma.StreamResponse, error) {
	if !strings.Contains(accept, jsonLines) {
		result, err := job(func(int, int) {})
		return s.stream(ctx, "application/json", func(w http.ResponseWriter) error {
			return json.NewEncoder(w).Encode(result)
		}), err
	}
	return s.stream(ctx, jsonLines, func(w http.ResponseWriter) error {
		send := func(line jobLine[Result]) error {
			data, err := json.Marshal(line)
			if err != nil {
				return err
			}
			return push(w, "%s\n", data)
		}
		result, err := job(func(done, total int) {
			_ = send(jobLine[Result]{Done: done, Total: total}) // a client that has gone cancels ctx
		})
		if err != nil {
			return send(jobLine[Result]{Problem: s.problemOf(ctx, operation, err)})
		}
		return send(jobLine[Result]{Result: &result})
	}), nil
}

func describeJob[Result any](s *server, operation *huma.Operation) {
	operation.Responses["200"] = &huma.Response{Description: "OK", Content: map[string]*huma.MediaType{
		"application/json": {Schema: s.schemaOf(reflect.TypeFor[Result]())},
		jsonLines:          {Schema: s.schemaOf(reflect.TypeFor[jobLine[Result]]())},
	}}
}
