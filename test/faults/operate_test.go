//go:build linux

package faults

import (
	"crypto/tls"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
	"github.com/spanpass/spanpass/test/internal/drill"
	"github.com/spanpass/spanpass/test/internal/workload"
)

func TestBadSettingsAreNamed(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	file := func(name, text string) string {
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		return filepath.Join(dir, name)
	}
	for want, args := range map[string][]string{
		"did you mean nats-url":       {"web", "--config", file("typo.yaml", "nats_ulr: x")},
		"--replicas is 9":             {"web", "--config", file("nine.yaml", "nats-url: x\nreplicas: 9")},
		"--replicas is 7":             {"web", "--config", filepath.Join(dir, "nine.yaml"), "--replicas", "7"},
		"--nats-url is required":      {"worker", "--archive", dir},
		"--log-format":                {"serve", "--log-format", "xml"},
		"must be given together":      {"web", "--tls-cert", "web.crt"},
		"holds no certificate":        {"web", "--nats-url", "x", "--nats-ca", file("ca.crt", "text")},
		"neither an address":          {"web", "--trusted-proxies", "127.0.0.1,proxy"},
		"give all of --temporal-ca":   {"temporal", "--postgres-url", "postgres://db/temporal", "--temporal-listen", ":7233"},
		"is not a URL such as":        {"health", "127.0.0.1:9090"},
		"is not a data folder":        {"backup", filepath.Join(dir, "new.zip"), "--data", dir},
		"replaces no file":            {"backup", file("old.zip", "")},
		"not a whole Spanpass backup": {"restore", file("empty.zip", ""), "--data", filepath.Join(dir, "data")},
	} {
		if result := testserver.Run(t, args...); result.Status != 2 || !strings.Contains(result.Stderr, want) {
			t.Errorf("%s gave %+v, want %q", args, result, want)
		}
	}
}

func TestAServerCanBeWatchedLimitedAndDrained(t *testing.T) {
	t.Parallel()
	server := testserver.Start(t, "--monitor-listen", "127.0.0.1:0", "--carrier-rate", "0.01", "--drain-delay", "3s")
	s, monitor := drill.SiteOf(t, server), drill.SiteOf(t, server)
	monitor.URL = server.MonitorURL
	s.ImportBridges()
	first, second := workload.Trip{Number: 1, Bridges: drill.Bridges}, workload.Trip{Number: 5, Bridges: drill.Bridges}
	if !s.Post(first) {
		t.Fatal("the first application was refused")
	}
	if status, text := s.Call(http.MethodPost, "/api/v1/applications",
		second.Application(t)); status != http.StatusTooManyRequests {
		t.Errorf("the same carrier's second got %d %s", status, text)
	}
	for _, sample := range []string{
		`spanpass_events_total{kind="decided",status="approved"} 1`, "spanpass_answer_seconds_count 1", `code="429"`,
	} {
		monitor.AwaitHealth("/metrics", http.StatusOK, sample)
	}
	if status, _ := s.Call(http.MethodGet, "/metrics", nil); status != http.StatusNotFound {
		t.Errorf("the public address answers /metrics with %d", status)
	}
	checkDemandsCertificate(t, server.TemporalAddress)
	for target, want := range map[string]int{
		monitor.URL + "/readyz": 0, monitor.URL + "/nothing": 1,
		"tcp://" + server.TemporalAddress: 0, "tcp://" + freeAddress(t): 1,
	} {
		if result := testserver.Run(t, "health", target); result.Status != want {
			t.Errorf("the health of %s gave %+v, want status %d", target, result, want)
		}
	}

	served := make(chan bool, 1)
	go func() {
		status := http.StatusOK
		for ; status == http.StatusOK; time.Sleep(10 * time.Millisecond) {
			status, _ = s.Call(http.MethodGet, "/readyz", nil)
		}
		served <- status == http.StatusServiceUnavailable && s.Post(workload.Trip{Number: 2, Bridges: drill.Bridges})
	}()
	server.Stop()
	if !<-served {
		t.Error("while draining, it must say that it is not ready and still serve")
	}
}

func checkDemandsCertificate(t *testing.T, address string) {
	connection, err := tls.Dial("tcp", address, &tls.Config{InsecureSkipVerify: true, NextProtos: []string{"h2"}})
	if err == nil {
		defer connection.Close()
		_, err = io.ReadFull(connection, make([]byte, 1))
	}
	if err == nil || !strings.Contains(err.Error(), "certificate required") {
		t.Errorf("Temporal met a client that has no certificate with %v", err)
	}
}
