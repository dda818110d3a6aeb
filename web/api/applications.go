package api

import (
	"context"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/spanpass/spanpass/internal/intake"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/words"
)

const (
	// patience stays under the minute after which proxies drop a silent request.
	patience = 30 * time.Second
	octets   = "application/octet-stream"
)

type submitted struct {
	Status   int
	Location string `header:"Location"`
	Body     permit.Report
}

func (s *server) submit(ctx context.Context, in *struct {
	Exchange
	Carrier string `query:"carrier" doc:"For office staff: the carrier of an application that names none."`
	Wait    bool   `query:"wait" doc:"Wait up to 30 seconds for a decision or a referral."`
}) (*submitted, error) {
	file, err := in.file("application", intake.MaxBytes)
	if err != nil {
		return nil, err
	}
	receipt, err := s.file(ctx, in.Carrier, file.Data)
	if err != nil {
		return nil, err
	}
	dossier, err := s.dossier(ctx, receipt.ID, in.Wait)
	if err != nil {
		return nil, err
	}
	out := &submitted{Status: http.StatusOK, Location: prefix + "/applications/" + dossier.ID, Body: dossier.Report()}
	switch {
	case dossier.Status == permit.Rejected:
		return nil, rejection(out.Body, out.Location)
	case dossier.Status.Pending():
		out.Status = http.StatusAccepted
	}
	return out, nil
}

func (s *server) file(ctx context.Context, carrier string, body []byte) (intake.Receipt, error) {
	if carrier == "" {
		return s.Office.Submit(ctx, asker(ctx), body)
	}
	return s.Office.SubmitFor(ctx, asker(ctx), carrier, body)
}

func rejection(report permit.Report, location string) *problem {
	p := newProblem(http.StatusUnprocessableEntity, report.Reason)
	if report.ConflictsWith != "" {
		p = newProblem(http.StatusConflict, report.Reason)
	}
	p.Instance, p.ID, p.ConflictsWith = location, report.ID, report.ConflictsWith
	return p
}

func describeAccepted(operation *huma.Operation) {
	answered := operation.Responses["200"]
	accepted := *answered
	answered.Description, accepted.Description = "It has been decided or referred.", "It is on record, and its answer is still to come."
	operation.Responses["202"] = &accepted
}

func (s *server) dossier(ctx context.Context, id string, wait bool) (permit.Dossier, error) {
	if wait {
		return s.Office.Await(ctx, asker(ctx), id, patience)
	}
	return s.Office.Dossier(ctx, asker(ctx), id)
}

func reportOn(dossier permit.Dossier, err error) (*answer[permit.Report], error) {
	return respond(dossier.Report(), err)
}

func (s *server) status(ctx context.Context, in *struct {
	ID   string `path:"id"`
	Wait bool   `query:"wait" doc:"Wait up to 30 seconds for a decision or a referral."`
}) (*answer[permit.Report], error) {
	return reportOn(s.dossier(ctx, in.ID, in.Wait))
}

type byID struct {
	ID string `path:"id"`
}

func (s *server) sent(ctx context.Context, in *byID) (*download, error) {
	dossier, data, err := s.Office.Sent(ctx, asker(ctx), in.ID)
	return attach(dossier.ID+".txt", octets, data), err
}

func (s *server) working(ctx context.Context, in *struct {
	ID     string `path:"id"`
	Number int    `path:"number" minimum:"1" doc:"The bridge's place in the application's list, from 1."`
}) (*answer[permit.BridgeResult], error) {
	dossier, err := s.Office.Dossier(ctx, asker(ctx), in.ID)
	if err != nil {
		return nil, err
	}
	bridges := dossier.Verdicts()
	if in.Number > len(bridges) {
		return nil, permit.Refuse(permit.NotFound, "the application lists %s", words.Count(len(bridges), "bridge"))
	}
	return respond(bridges[in.Number-1], nil)
}

func (s *server) permitPDF(ctx context.Context, in *byID) (*download, error) {
	name, document, err := s.Office.PermitPDF(ctx, asker(ctx), in.ID, s.PublicURL)
	return attach(name, "application/pdf", document), err
}

type validity struct {
	Valid bool `json:"valid"`
}

func (s *server) validity(ctx context.Context, in *byID) (*answer[validity], error) {
	valid, err := s.Office.Valid(ctx, in.ID)
	return respond(validity{valid}, err)
}
