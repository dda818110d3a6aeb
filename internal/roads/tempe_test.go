package roads_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/assess"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/inventory"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads"
	"github.com/spanpass/spanpass/internal/roads/match"
	"github.com/spanpass/spanpass/internal/roads/network"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

func tempe(tb testing.TB) (*roads.Map, *inventory.Inventory) {
	tb.Helper()
	extract, err := network.Import(tb.Context(), testfiles.Read(tb, testfiles.Public(tb, "tempe.osm.pbf")), nil)
	if err != nil {
		tb.Fatal(err)
	}
	read, err := input.Inventory(input.File{Data: testfiles.Read(tb, testfiles.Public(tb, "AZ19.txt"))})
	if err != nil {
		tb.Fatal(err)
	}
	structures, _ := inventory.Empty().WithStructures(read.Structures)
	return roads.Match(extract, structures.All(), nil), structures
}

func TestTempe(t *testing.T) {
	m, _ := tempe(t)
	passages := func(trip roads.Trip, from, to permit.Point) string {
		path, err := m.Route(t.Context(), from, to, nil, trip)
		if err != nil {
			t.Fatal(err)
		}
		return met(path.Passages)
	}
	t.Run("river crossings", func(t *testing.T) {
		from, to := permit.Point{Lat: 33.4260, Lon: -111.9262}, permit.Point{Lat: 33.4420, Lon: -111.9262}
		testkit.Equal(t, "AZ:09693, under AZ:02263", passages(truck(nil), from, to))
		testkit.Equal(t, "under AZ:02263, AZ:09693", passages(tall(), to, from))
	})
	t.Run("standings, as docs/routing.md reports them", func(t *testing.T) {
		counts, bounds := map[match.Standing]int{}, m.Bounds()
		for _, p := range m.Placements() {
			if at := p.Position; at != nil && at.Lat >= bounds.SouthWest.Lat && at.Lat <= bounds.NorthEast.Lat &&
				at.Lon >= bounds.SouthWest.Lon && at.Lon <= bounds.NorthEast.Lon {
				counts[p.Standing]++
			}
		}
		testkit.Equal(t, map[match.Standing]int{match.Matched: 153, match.Doubtful: 5}, counts)
		testkit.Equal(t, 48, len(m.Unrecorded()))
	})
	t.Run("random routes avoid failures and trace to the same passages", func(t *testing.T) {
		random := rand.New(rand.NewPCG(6, 6))
		anywhere := func() permit.Point {
			return permit.Point{Lat: 33.32 + 0.12*random.Float64(), Lon: -111.97 + 0.08*random.Float64()}
		}
		routed := 0
		for range 30 {
			verdicts := map[string]rating.Verdict{}
			for _, p := range m.Placements() {
				if p.Standing != match.Outside && random.IntN(5) == 0 {
					verdicts[p.Key] = rating.Fail
				}
			}
			trip, from, to := truck(verdicts), anywhere(), anywhere()
			path, err := m.Route(t.Context(), from, to, nil, trip)
			if err != nil || path.Blocked {
				t.Log(from, to, err, met(path.Passages))
				continue
			}
			routed++
			traced, err := m.Trace(t.Context(), path.Line, trip)
			if err != nil || traced.Blocked || !slices.Equal(path.Passages, traced.Passages) {
				t.Errorf("%v to %v meets\n%s\nbut its line meets\n%s\n%v", from, to, met(path.Passages), met(traced.Passages), err)
			}
		}
		if routed < 25 {
			t.Errorf("only %d of 30 trips found a way", routed)
		}
	})
}

// BenchmarkRouteAcrossTempe finds a way from corner to corner and screens it, with nothing cached.
func BenchmarkRouteAcrossTempe(b *testing.B) {
	m, structures := tempe(b)
	snapshot, err := assess.NewSnapshot(permit.FoldRegistry(nil), structures, func() (*roads.Map, error) { return m, nil })
	if err != nil {
		b.Fatal(err)
	}
	v, err := input.Vehicle(input.File{Data: testfiles.Read(b, testfiles.Reference(b, "vehicles/wsdot-ol1.json"))})
	if err != nil {
		b.Fatal(err)
	}
	for _, heightFt := range []float64{13.5, 17} {
		b.Run(strconv.FormatFloat(heightFt, 'f', -1, 64)+"ft", func(b *testing.B) {
			v.HeightFt = heightFt
			request := assess.Request{At: time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC), Application: permit.Application{
				Permit: permit.SingleTrip, Travel: permit.Period{From: "2027-03-01", To: "2027-03-01"}, Vehicle: v,
				Route: permit.Route{From: permit.At(33.3200, -111.9630), To: permit.At(33.4510, -111.9000)},
			}}
			for b.Loop() {
				assessor := assess.New(nil)
				drawn, err := assessor.Draw(b.Context(), snapshot, request)
				if err == nil {
					_, err = assessor.Analyze(b.Context(), drawn)
				}
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(drawn.Path.Miles, "miles")
			}
		})
	}
}

// BenchmarkImport imports and matches made-up cities of about Tempe's number of roads, and of ten times as many.
func BenchmarkImport(b *testing.B) {
	for _, size := range []int{89, 280} {
		w, _ := city(size, 100)
		data := w.PBF()
		b.Run(strconv.Itoa(2*size*(size-1))+"blocks", func(b *testing.B) {
			b.ReportAllocs()
			build := func() *roads.Map {
				extract, err := network.Import(b.Context(), data, nil)
				if err != nil {
					b.Fatal(err)
				}
				return roads.Match(extract, w.structures, nil)
			}
			for b.Loop() {
				build()
			}
			before := liveBytes()
			m := build()
			b.ReportMetric((liveBytes()-before)/1e6, "MB-held")
			runtime.KeepAlive(m)
		})
	}
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
