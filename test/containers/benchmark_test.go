//go:build linux

package containers

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
	"github.com/spanpass/spanpass/test/internal/workload"
)

const (
	routeBridges = 50
	// inFlight is how many applications are under way while a rate is measured.
	inFlight = 16
)

// contender is an office being measured.
type contender struct {
	name      string
	site      drill.Site
	sent      int
	latencies []time.Duration
	rates     []float64
}

// BenchmarkClusterBesideOneProcess runs both from the same image, over HTTPS.
// They take turns, so that a noisy minute weighs on both.
func BenchmarkClusterBesideOneProcess(b *testing.B) {
	c := startCluster(b)
	contenders := []*contender{{name: "one process", site: c.startSingle()}, {name: "cluster", site: c.sites[0]}}
	for _, office := range contenders {
		office.site.Command(append([]string{"import"}, workload.Files(b, routeBridges)...)...)
		office.apply(2*inFlight, inFlight)
	}
	const rounds, alone, together = 3, 20, 100
	for range rounds * b.N {
		for _, office := range contenders {
			office.latencies = append(office.latencies, office.apply(alone, 1)...)
			began := time.Now()
			office.apply(together, inFlight)
			office.rates = append(office.rates, together/time.Since(began).Seconds())
		}
	}
	b.ReportMetric(0, "ns/op")
	for _, office := range contenders {
		slices.Sort(office.latencies)
		slices.Sort(office.rates)
		last := len(office.latencies) - 1
		b.Logf("%-12s median %4d ms, 95%% %4d ms, %5.1f a second", office.name, office.latencies[last/2].Milliseconds(),
			office.latencies[last*95/100].Milliseconds(), office.rates[len(office.rates)/2])
	}
}

// startSingle runs the image's own command beside the cluster, with the cluster's certificate and token.
func (c *cluster) startSingle() drill.Site {
	const service = "single"
	docker(c, "run", "--detach", "--network", c.project+"_default", "--dns", "127.0.0.1", "--publish", c.host+":8445:8080",
		"--label", "com.docker.compose.project="+c.project, "--label", "com.docker.compose.service="+service,
		"--volume", "/data", "--volume", c.secret("web.crt")+":/web.crt:ro", "--volume", c.secret("web.key")+":/web.key:ro",
		"--env", "SPANPASS_TLS_CERT=/web.crt", "--env", "SPANPASS_TLS_KEY=/web.key",
		"--env", "SPANPASS_OPERATOR_TOKEN="+c.token, c.image)
	c.awaitHealthy(service)
	s := c.siteAt("https://" + c.host + ":8445")
	s.Archive = c.inspect(service, `{{range .Mounts}}{{if eq .Destination "/data"}}{{.Source}}{{end}}{{end}}`) + "/archive"
	return s
}

// apply times some applications to their decisions, and returns once their bundles are archived too.
func (o *contender) apply(count, atOnce int) []time.Duration {
	latencies := make([]time.Duration, count)
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i := range count {
		o.sent++
		application := workload.Trip{Number: o.sent, Bridges: routeBridges}.Application(o.site)
		group.Go(func() error {
			began := time.Now()
			status, answer := o.site.Call(http.MethodPost, "/api/v1/applications?wait=true", application)
			latencies[i] = time.Since(began)
			var report permit.Report
			if json.Unmarshal([]byte(answer), &report) != nil || report.Status != permit.Approved {
				return fmt.Errorf("the %s answered %d %.300s", o.name, status, answer)
			}
			return nil
		})
	}
	testkit.NoError(o.site, group.Wait())
	testserver.Eventually(o.site, "every bundle is archived", func() bool {
		return len(testkit.Must(filepath.Glob(o.site.Archive+"/*/*/*/*-decided.zip"))) == o.sent
	})
	return latencies
}
