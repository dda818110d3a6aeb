//go:build linux

// Package faults kills, starves and restores the real binary under load, and checks that nothing acknowledged is lost.
package faults

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

// natsConfigVariable makes the test's own binary a NATS server, which spares building one.
const natsConfigVariable = "TEST_NATS_CONFIG"

func TestMain(m *testing.M) {
	config := os.Getenv(natsConfigVariable)
	if config == "" {
		os.Exit(m.Run())
	}
	options, err := server.ProcessConfigFile(config)
	if err != nil {
		server.PrintAndDie(err.Error())
	}
	s, err := server.NewServer(options)
	if err != nil {
		server.PrintAndDie(err.Error())
	}
	s.ConfigureLogger()
	s.Start()
	s.WaitForShutdown()
}

// process is a program that can be killed and started again. It ends with the test.
type process struct {
	name      string
	args, env []string
	// user is nil for the test's own.
	user *syscall.Credential
	// last is the signal that ends it after the test, if not SIGKILL.
	last syscall.Signal

	t       *testing.T
	logPath string
	running *exec.Cmd
}

func launch(t *testing.T, p *process) *process {
	p.t, p.logPath = t, filepath.Join(t.TempDir(), p.name+".log")
	t.Cleanup(func() {
		if p.running != nil {
			p.end(cmp.Or(p.last, syscall.SIGKILL))
		}
		if log := p.output(); t.Failed() {
			t.Logf("%s last printed:\n%s", p.name, log[max(0, len(log)-4000):])
		}
	})
	p.start()
	return p
}

func (p *process) start() {
	log, err := os.OpenFile(p.logPath, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	testkit.NoError(p.t, err)
	defer log.Close()
	command := exec.Command(p.args[0], p.args[1:]...)
	command.Env, command.Dir, command.Stdout, command.Stderr = append(os.Environ(), p.env...), "/", log, log
	command.SysProcAttr = &syscall.SysProcAttr{Credential: p.user, Pdeathsig: syscall.SIGKILL}
	testkit.NoError(p.t, command.Start())
	p.running = command
}

// end signals the process, and returns its exit status.
func (p *process) end(signal syscall.Signal) int {
	command := p.running
	p.running = nil
	defer time.AfterFunc(testserver.Patience, func() { _ = command.Process.Kill() }).Stop()
	_ = command.Process.Signal(signal) // it may have ended by itself
	_ = command.Wait()                 // the status says how
	return command.ProcessState.ExitCode()
}

func (p *process) kill() { p.end(syscall.SIGKILL) }

func (p *process) output() string { return string(testfiles.Read(p.t, p.logPath)) }

var takenPorts sync.Map

// freeAddress finds a port that stays free while its process is down: one below those
// that the system hands out, and below those that the embedded Temporal picks.
func freeAddress(t *testing.T) string {
	for range 100 {
		address := fmt.Sprintf("127.0.0.1:%d", 10000+rand.IntN(5000))
		if _, taken := takenPorts.LoadOrStore(address, true); taken {
			continue
		}
		if listener, err := net.Listen("tcp", address); err == nil {
			testkit.NoError(t, listener.Close())
			return address
		}
	}
	t.Fatal("no port is free")
	return ""
}
