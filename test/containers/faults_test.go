//go:build linux

package containers

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// fault is one kind of harm to a container. It returns what mends it.
type fault struct {
	name   string
	strike func(c *cluster, service string) (mend func())
}

var (
	kill = fault{"kill", func(c *cluster, service string) func() {
		docker(c, "kill", c.container(service))
		return func() { docker(c, "start", c.container(service)) }
	}}
	pause = fault{"pause", func(c *cluster, service string) func() {
		docker(c, "pause", c.container(service))
		return func() { docker(c, "unpause", c.container(service)) }
	}}
	disconnect = fault{"disconnect", (*cluster).disconnect}
)

func (c *cluster) disconnect(service string) (mend func()) {
	container := c.container(service)
	// The default network goes first and comes back last. Its gateway would be sent the other one's traffic.
	networks := strings.Fields(c.inspect(service, "{{range $name, $_ := .NetworkSettings.Networks}}{{$name}} {{end}}"))
	for _, network := range slices.Backward(networks) {
		docker(c, "network", "disconnect", network, container)
	}
	return func() {
		for _, network := range networks {
			docker(c, "network", "connect", "--alias", service, network, container)
		}
	}
}

// What a firewall does with a packet: nothing at all, or what a closed port would.
const (
	drop   = "drop"
	refuse = "reject with tcp reset"
)

// cut parts one container from some others, by a firewall in its own network namespace.
func (c *cluster) cut(service, verdict string, others ...string) (mend func()) {
	var addresses []string
	for _, other := range others {
		listed := c.inspect(other, "{{range .NetworkSettings.Networks}}{{.IPAddress}} {{end}}")
		addresses = append(addresses, strings.Fields(listed)...)
	}
	nft := func(rules string) {
		command := exec.Command("nsenter", "--net", "--target", c.inspect(service, "{{.State.Pid}}"), "nft", "--file", "-")
		command.Stdin = strings.NewReader(rules)
		run(c, command)
	}
	// Resets pass, or a refusal would refuse itself.
	nft(fmt.Sprintf(`table ip cut {
		chain arriving { type filter hook input priority 0; ip saddr { %[1]s } tcp flags & rst == 0 %[2]s; }
		chain leaving { type filter hook output priority 0; ip daddr { %[1]s } tcp flags & rst == 0 %[2]s; }
	}`+"\n", strings.Join(addresses, ", "), verdict))
	return func() { nft("delete table ip cut\n") }
}

// hasSpare reports whether the cluster must go on deciding without a service.
func hasSpare(service string) bool { return service != "temporal" && service != "postgres" }

// endure strikes a service under load for at least some time, and waits until the cluster is whole again.
// It returns the longest wait of an application: since the fault where there is a spare, and else since the mending.
func (l *load) endure(f fault, service string, atLeast time.Duration) time.Duration {
	c := l.c
	c.Helper()
	l.send(2)
	since := time.Now()
	mend := f.strike(c, service)
	away := time.After(atLeast)
	l.send(4)
	if hasSpare(service) {
		l.awaitAnswers()
	} else {
		l.await("acknowledged", func(s sending) bool { return !s.acknowledged.IsZero() })
	}
	<-away
	if !hasSpare(service) {
		since = time.Now()
	}
	mend()
	c.awaitHealthy(service)
	l.send(1)
	l.awaitAnswers()
	wait := l.longestWait(since)
	c.note("%s %s: the longest wait was %.1f s", f.name, service, wait.Seconds())
	return wait
}

func (l *load) endureEverywhere(f fault) {
	l.c.Helper()
	for _, service := range services {
		l.endure(f, service, time.Second)
	}
}
