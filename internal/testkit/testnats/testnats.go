// Package testnats runs a real NATS server inside a test's process.
// Unlike testserver it needs no Temporal, so it links quickly.
package testnats

import (
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Server is stopped when the test ends.
type Server struct {
	*server.Server
	tb  testing.TB
	dir string
}

// Start starts an empty server.
func Start(tb testing.TB) Server {
	tb.Helper()
	return start(tb, tb.TempDir(), false)
}

// RestartSynced stops the server, and starts one on its data that syncs each write to the disk.
func (s Server) RestartSynced() Server {
	s.tb.Helper()
	s.Shutdown()
	s.WaitForShutdown()
	return start(s.tb, s.dir, true)
}

func start(tb testing.TB, dir string, synced bool) Server {
	tb.Helper()
	s, err := server.NewServer(&server.Options{
		DontListen: true, NoSigs: true, JetStream: true, StoreDir: dir, SyncAlways: synced,
	})
	if err != nil {
		tb.Fatal(err)
	}
	s.Start()
	tb.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	if !s.ReadyForConnections(time.Minute) {
		tb.Fatal("NATS did not become ready")
	}
	return Server{s, tb, dir}
}

// Connect makes a new connection, as another process would.
func (s Server) Connect() jetstream.JetStream {
	s.tb.Helper()
	connection, err := nats.Connect("", nats.InProcessServer(s.Server))
	if err != nil {
		s.tb.Fatal(err)
	}
	s.tb.Cleanup(connection.Close)
	js, err := jetstream.New(connection, jetstream.WithDefaultTimeout(time.Minute))
	if err != nil {
		s.tb.Fatal(err)
	}
	return js
}
