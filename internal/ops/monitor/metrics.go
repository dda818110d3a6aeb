package monitor

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/pprof"
	"slices"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/spanpass/spanpass/internal/office"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

// Metrics counts what one process does, and reads the office's backlogs when it is asked.
type Metrics struct {
	registry  *prometheus.Registry
	events    *prometheus.CounterVec
	answers   prometheus.Histogram
	requests  *prometheus.CounterVec
	responses *prometheus.HistogramVec
	log       *slog.Logger
}

// NewMetrics begins to count, and to log, each event that this process appends to the ledger.
func NewMetrics(o *office.Backend, js jetstream.JetStream, health *Health, log *slog.Logger) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), gauges{o, js, health})
	factory := promauto.With(registry)
	m := &Metrics{
		registry: registry, log: log,
		events: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "spanpass_events_total", Help: "Events that this process appended to the ledger.",
		}, []string{"kind", "status"}),
		answers: factory.NewHistogram(prometheus.HistogramOpts{
			Name: "spanpass_answer_seconds", Help: "Time from an application's record to its decision, rejection or referral.",
			Buckets: []float64{.05, .1, .2, .5, 1, 2, 5, 15, 60, 300},
		}),
		requests: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "spanpass_http_requests_total", Help: "Requests to the pages and the API.",
		}, []string{"method", "code"}),
		responses: factory.NewHistogramVec(prometheus.HistogramOpts{
			Name: "spanpass_http_response_seconds", Help: "Time until a response began.",
		}, []string{"method"}),
	}
	o.Ledger.Observe(m.note)
	return m
}

func (m *Metrics) note(history ledger.History) {
	last := history[len(history)-1]
	event := last.Event
	m.events.WithLabelValues(string(event.Kind), string(event.Status)).Inc()
	if event.ID == "" {
		m.log.Debug(string(event.Kind), "chain", last.Chain, "actor", event.Actor)
		return
	}
	level := slog.LevelInfo
	if event.Kind != permit.EventReceived && event.Status.Pending() {
		level = slog.LevelDebug
	}
	m.log.Log(context.Background(), level, string(event.Kind), "application", event.ID, "carrier", event.Carrier,
		"status", event.Status, "actor", event.Actor)
	answer := slices.IndexFunc(history, func(e ledger.Entry) bool { return !e.Event.Status.Pending() })
	if answer > 0 && answer == len(history)-1 {
		m.answers.Observe(event.At.Sub(history[0].Event.At).Seconds())
	}
}

// Count counts a handler's requests.
func (m *Metrics) Count(handler http.Handler) http.Handler {
	return promhttp.InstrumentHandlerCounter(m.requests, promhttp.InstrumentHandlerTimeToWriteHeader(m.responses, handler))
}

// Register adds /metrics and Go's profiles. They name carriers and cost work, so they are not for the public address.
func (m *Metrics) Register(mux *http.ServeMux) {
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
	mux.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
	for _, name := range []string{"heap", "allocs", "goroutine"} {
		mux.Handle("GET /debug/pprof/"+name, pprof.Handler(name))
	}
}
