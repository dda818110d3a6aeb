//go:build linux

package faults

import (
	"net"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

func TestOneTemporalServesAtATime(t *testing.T) {
	t.Parallel()
	c := &cluster{T: t}
	c.dir, c.env = initDeployment(t)
	postgres, database := c.startPostgres()
	addresses := []string{freeAddress(t), freeAddress(t)}
	await := func(p *process, words string, times int) {
		t.Helper()
		testserver.Eventually(t, "the log says "+words, func() bool { return strings.Count(p.output(), words) >= times })
	}
	const ready, waits, lost = "Temporal is ready", "another server runs", "lost the database's lock"

	stranger := c.startTemporal(freeAddress(t), database, c.secret("nats-password"))
	await(stranger, "spanpass: failed to connect", 1)

	first := c.startTemporal(addresses[0], database, c.secret("postgres-password"))
	await(first, ready, 1)
	postgres.end(syscall.SIGINT)
	await(first, lost, 1)
	testserver.Eventually(t, "it stops serving without its lock", func() bool { return !listens(addresses[0]) })
	postgres.start()
	await(first, ready, 2)

	second := c.startTemporal(addresses[1], database, c.secret("postgres-password"))
	await(second, waits, 1)
	postgres.end(syscall.SIGQUIT)
	await(first, lost, 2)
	postgres.start()
	testserver.Eventually(t, "one serves again", func() bool {
		return strings.Count(first.output()+second.output(), ready) >= 3
	})
	// The other asks for the lock each second.
	time.Sleep(3 * time.Second)
	if listens(addresses[0]) == listens(addresses[1]) {
		t.Fatal("both serve, or neither")
	}

	// A holder that falls silent must neither keep the lock, nor go on when it wakes.
	holder, standby := first, second
	if listens(addresses[1]) {
		holder, standby, addresses = second, first, []string{addresses[1], addresses[0]}
	}
	starts, waited := strings.Count(standby.output(), ready), strings.Count(holder.output(), waits)
	testkit.NoError(t, holder.running.Process.Signal(syscall.SIGSTOP))
	await(standby, ready, starts+1)
	testkit.NoError(t, holder.running.Process.Signal(syscall.SIGCONT))
	await(holder, waits, waited+1)
	if listens(addresses[0]) || !listens(addresses[1]) {
		t.Error("the server that took over must be the only one")
	}
	if status := holder.end(syscall.SIGTERM); status != 0 {
		t.Errorf("a waiting server ended with status %d on SIGTERM", status)
	}
}

func listens(address string) bool {
	connection, err := net.DialTimeout("tcp", address, 5*time.Second)
	return err == nil && connection.Close() == nil
}
