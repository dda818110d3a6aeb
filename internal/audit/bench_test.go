package audit_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"os"
	"testing"

	"github.com/spanpass/spanpass/examples"
	"github.com/spanpass/spanpass/internal/audit"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
)

// BenchmarkFiftyBridges works on a permit over 50 modeled bridges of three spans, 12 of them different.
func BenchmarkFiftyBridges(b *testing.B) {
	c := openCounty(b)
	model := testkit.Must(input.Model(input.File{Data: testkit.Must(examples.Files.ReadFile("inventory/model-1001.json"))}))
	var models []input.File
	ids := c.addBridges(50)
	for i, id := range ids {
		model.ID, model.DWKlf = id, 0.15+0.001*float64(i%12)
		models = append(models, input.File{Name: fmt.Sprint(id, ".json"), Data: testkit.Must(json.Marshal(model))})
	}
	c.load(models...)
	id := c.apply(c.sample(referred, "fifty", ids...), permit.Approved)
	packed := testkit.Must(os.ReadFile(c.archived(id)[0]))

	b.Run("archive", func(b *testing.B) {
		js, folder := c.JetStream(), b.TempDir()
		service := audit.New(audit.Config{
			Office: c.office, JetStream: js, Replicas: 1, Folder: folder, Log: slog.New(slog.DiscardHandler),
		})
		events := testkit.Must(c.office.Ledger.ReadApplication(b.Context(), id))
		index := testkit.Must(js.KeyValue(b.Context(), indexBucket))
		for b.Loop() {
			b.StopTimer()
			c.ok(index.Purge(b.Context(), id+".decided"))
			c.ok(os.RemoveAll(folder))
			b.StartTimer()
			c.ok(audit.Archive(service, b.Context(), events[len(events)-1]))
		}
		b.ReportMetric(float64(len(packed)), "bytes/bundle")
	})
	b.Run("verify", func(b *testing.B) {
		for b.Loop() {
			if v := check(b, packed); !v.Verified {
				b.Fatal(v.Problems)
			}
		}
	})
}
