package audit_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/goccy/go-yaml"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/examples"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/office"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/registry"
	"github.com/spanpass/spanpass/internal/testserver"
)

var (
	engineer = permit.Person{Name: "engineer-1", Role: permit.Engineer}
	second   = permit.Person{Name: "engineer-2", Role: permit.Engineer}
	auditor  = permit.Person{Name: "auditor", Role: permit.Auditor}
	haulier  = permit.Person{Name: "haulier", Role: permit.Carrier, Carrier: "example-haulage"}
	author   = registry.Author{Person: testserver.Administrator, Reason: "For a test."}
)

// The made-up samples, by what becomes of them.
const (
	conditional = "1-approved-with-conditions"
	referred    = "2-referred"
	denied      = "3-denied"
	detour      = "4-detour"
	routine     = "5-routine"
)

// policy trusts lists, and has two people approve what is a little heavier than the samples.
const policy = "time_zone: America/Los_Angeles\ntrust_bridge_lists: true\nreview_above_gross_kip: 200\ntwo_approvers_above_gross_kip: 200\n"

// county is a running office that holds the made-up county.
type county struct {
	*testserver.Server
	tb     testing.TB
	office *office.Office
	travel permit.Period
}

func openCounty(tb testing.TB) *county {
	tb.Helper()
	c := attach(tb, testserver.Start(tb))
	files := []input.File{{Name: "policy.yaml", Data: []byte(policy)}}
	for _, name := range must(fs.Glob(examples.Files, "inventory/*")) {
		files = append(files, input.File{Name: name, Data: must(examples.Files.ReadFile(name))})
	}
	c.load(files...)
	return c
}

func attach(tb testing.TB, server *testserver.Server) *county {
	next := time.Now().AddDate(0, 0, 7)
	travel := permit.Period{From: permit.DateOf(next, time.UTC), To: permit.DateOf(next.AddDate(0, 0, 2), time.UTC)}
	return &county{Server: server, tb: tb, office: server.Office(), travel: travel}
}

// must is for what can fail only if the test itself is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (c *county) ok(err error) {
	c.tb.Helper()
	if err != nil {
		c.tb.Fatal(err)
	}
}

func (c *county) load(files ...input.File) {
	c.tb.Helper()
	_, err := c.office.Registry.Import(c.tb.Context(), author, registry.Upload{Files: files})
	c.ok(err)
}

func (c *county) setPolicy(text string) {
	c.tb.Helper()
	c.ok(c.office.Registry.SetPolicy(c.tb.Context(), author, input.File{Name: "policy.yaml", Data: []byte(text)}))
}

// inventory is the county's file, with a change to each row.
func inventory(edit func(row string) []string) input.File {
	lines := strings.Split(strings.TrimSpace(string(must(examples.Files.ReadFile("inventory/county.txt")))), "\n")
	rows := lines[:1:1]
	for _, row := range lines[1:] {
		rows = append(rows, edit(row)...)
	}
	return input.File{Name: "county.txt", Data: []byte(strings.Join(rows, "\n") + "\n")}
}

// closing is the inventory with one structure closed to traffic.
func closing(id string) input.File {
	return inventory(func(row string) []string {
		if strings.HasPrefix(row, "99,"+id+",") {
			row = strings.Replace(row, ",A,", ",K,", 1)
		}
		return []string{row}
	})
}

// addBridges adds copies of a strong bridge, and returns their numbers.
func (c *county) addBridges(count int) (ids []string) {
	c.load(inventory(func(row string) []string {
		rows := []string{row}
		for strings.HasPrefix(row, "99,1005,") && len(ids) < count {
			ids = append(ids, fmt.Sprint(20000+len(ids)))
			rows = append(rows, strings.Replace(row, "1005", ids[len(ids)-1], 1))
		}
		return rows
	}))
	return ids
}

// sample is a sample application under another reference, over other bridges if any are given.
func (c *county) sample(name, reference string, bridges ...string) permit.Application {
	application := must(input.Application(input.File{Data: must(examples.Files.ReadFile("applications/" + name + ".json"))}))
	application.Reference, application.Travel = reference, c.travel
	if len(bridges) > 0 {
		application.Route = permit.Route{Bridges: bridges}
	}
	return application
}

func (c *county) apply(application permit.Application, want permit.Status) string {
	c.tb.Helper()
	return c.send(must(json.MarshalIndent(application, "", "\t")), want)
}

func (c *county) send(body []byte, want permit.Status) string {
	c.tb.Helper()
	receipt, err := c.office.Submit(c.tb.Context(), haulier, body)
	c.ok(err)
	dossier, err := c.office.Await(c.tb.Context(), haulier, receipt.ID, testserver.Patience)
	c.ok(err)
	if dossier.Status != want {
		c.tb.Fatalf("%s is %s, want %s: %s", dossier.Reference, dossier.Status, want, dossier.Reason)
	}
	return dossier.ID
}

func (c *county) dossier(id string) permit.Dossier {
	c.tb.Helper()
	dossier, err := c.office.Dossier(c.tb.Context(), auditor, id)
	c.ok(err)
	return dossier
}

func (c *county) act(who permit.Person, id string, command permit.Command) string {
	c.tb.Helper()
	command.Seen, command.Reason = c.dossier(id).Revision, "Made up for a test."
	_, err := c.office.Act(c.tb.Context(), who, id, command)
	c.ok(err)
	return id
}

var clearTruss = permit.Command{Action: permit.Clear, Bridge: "1003", Crossing: rating.Alone, Conditions: "By daylight."}

// lives takes an application down each path that one can take, and returns their ids by name.
func (c *county) lives() map[string]string {
	c.tb.Helper()
	ids := map[string]string{
		"conditional": c.apply(c.sample(conditional, "conditional"), permit.Approved),
		"denied":      c.apply(c.sample(denied, "denied"), permit.Denied),
		"detour":      c.apply(c.sample(detour, "detour"), permit.Approved),
		"routine":     c.apply(c.sample(routine, "routine"), permit.Approved),
		"in-review":   c.apply(c.sample(referred, "in-review"), permit.InReview),
		"chunks":      c.apply(c.sample(conditional, "chunks", slices.Repeat([]string{"1001"}, 51)...), permit.Approved),
		"yaml":        c.send(must(yaml.JSONToYAML(must(json.Marshal(c.sample(referred, "yaml", " 01005"))))), permit.Approved),
		"unreadable":  c.send([]byte("{\"reference\": \xff"), permit.Rejected),
		"rejected":    c.apply(c.sample(referred, "rejected", "no-such-bridge"), permit.Rejected),
		"withdrawn":   c.act(haulier, c.apply(c.sample(referred, "withdrawn"), permit.InReview), permit.Command{Action: permit.Withdraw}),
		"refused":     c.act(engineer, c.apply(c.sample(referred, "refused"), permit.InReview), permit.Command{Action: permit.Deny}),
		"revoked":     c.act(engineer, c.apply(c.sample(referred, "revoked", "1005"), permit.Approved), permit.Command{Action: permit.Revoke}),
		"superseded":  c.apply(c.sample(referred, "superseded", "1005"), permit.Approved),
		"ruled":       c.apply(c.sample(referred, "ruled"), permit.InReview),
		"rechecked":   c.apply(c.sample(referred, "rechecked", "1009", "1010"), permit.Approved),
	}
	c.act(engineer, ids["ruled"], permit.Command{Action: permit.Assign, Assignee: engineer.Name})
	c.act(engineer, ids["ruled"], permit.Command{Action: permit.Ask})
	c.act(haulier, ids["ruled"], permit.Command{Action: permit.Answer})
	c.act(engineer, ids["ruled"], clearTruss)

	heavy := c.sample(conditional, "two-approvers", "1016")
	heavy.Vehicle.Axles = append(heavy.Vehicle.Axles, heavy.Vehicle.Axles[5])
	heavy.Vehicle.LengthFt += 30
	ids["two-approvers"] = c.act(engineer, c.apply(heavy, permit.InReview), permit.Command{Action: permit.Approve})
	c.act(second, ids["two-approvers"], permit.Command{Action: permit.Approve})

	amendment := c.sample(referred, "amendment", "1006")
	amendment.Supersedes = ids["superseded"]
	ids["amendment"] = c.apply(amendment, permit.Approved)
	c.await(ids["superseded"], "it is superseded", func(d permit.Dossier) bool { return d.Status == permit.Superseded })

	closure, err := c.office.Registry.Restrict(c.tb.Context(), engineer, permit.Restriction{Bridge: "1010", From: "2020-01-01", Closed: true, Reason: "A flood."})
	c.ok(err)
	for _, name := range []string{"rechecked", "routine"} {
		c.await(ids[name], "it is flagged", func(d permit.Dossier) bool { return d.Flag != nil })
	}
	c.ok(c.office.Registry.LiftRestriction(c.tb.Context(), author, closure.ID))
	for _, name := range []string{"rechecked", "routine"} {
		c.await(ids[name], "its flag is lifted", func(d permit.Dossier) bool { return d.Flag == nil })
	}
	return ids
}

func (c *county) await(id, what string, holds func(permit.Dossier) bool) {
	c.tb.Helper()
	testserver.Eventually(c.tb, id+": "+what, func() bool { return holds(c.dossier(id)) })
}

// archived waits until the archive folder holds an application's decision and its end, if it has them.
func (c *county) archived(id string) (paths []string) {
	c.tb.Helper()
	d := c.dossier(id)
	want := 0
	if d.Decision != nil {
		want++
	}
	if last := d.Events[len(d.Events)-1]; d.Status.Ended() && last.Decision == nil && last.Number > 1 {
		want++
	}
	testserver.Eventually(c.tb, d.Reference+" is archived", func() bool {
		paths = must(filepath.Glob(filepath.Join(c.Data, "archive", "*", "*", "*", id+"-*.zip")))
		return len(paths) == want
	})
	return paths
}

// cli runs a command against the office that must succeed.
func (c *county) cli(args ...string) string {
	c.tb.Helper()
	result := c.Run(args...)
	if result.Status != 0 {
		c.tb.Fatalf("spanpass %v: status %d: %s%s", args, result.Status, result.Stdout, result.Stderr)
	}
	return result.Stdout
}

func (c *county) export(id string) string {
	c.tb.Helper()
	path := filepath.Join(c.tb.TempDir(), id+".zip")
	c.cli("audit", "export", id, "-o", path)
	return path
}

func decode[T any](tb testing.TB, text string) (value T) {
	tb.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		tb.Fatalf("%v in %.2000s", err, text)
	}
	return value
}

func save(tb testing.TB, name string, data []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}
