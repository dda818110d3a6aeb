package embedded

import (
	"errors"

	"github.com/nats-io/nats-server/v2/server"
)

// Fault says why the server no longer stores. After one failed write NATS takes no other until it is started again.
func (n *NATS) Fault() error {
	if health := n.server.Healthz(&server.HealthzOptions{}); health.Error != "" {
		return errors.New(health.Error)
	}
	const largestMessage = 1 << 20
	usage, err := n.server.Jsz(&server.JSzOptions{})
	if err == nil && int64(usage.Store) > usage.Config.MaxStore-largestMessage {
		err = errors.New("NATS has used up the space that it allowed itself at its start")
	}
	return err
}
