package embedded

import (
	"errors"
	"fmt"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

// natsAccounts is what a cluster's servers need too.
// The package gate answers the callout, and says why carriers are kept apart.
const natsAccounts = `
accounts {
  OFFICE {
    jetstream: enabled
    users: [{user: %[1]q, password: %[2]q}]
    exports: [{stream: "permits.events.>", accounts: [CARRIERS]}]
  }
  CARRIERS { imports: [{stream: {account: OFFICE, subject: "permits.events.>"}}] }
  SYS {}
}
system_account: SYS
authorization {
  timeout: 10
  auth_callout { issuer: %[3]q, account: OFFICE, auth_users: [%[1]q] }
}`

func (n *NATS) separateAccounts(options *server.Options) error {
	issuer, err := nkeys.CreateAccount()
	if err != nil {
		return err
	}
	seed, seedErr := issuer.Seed()
	public, publicErr := issuer.PublicKey()
	n.IssuerSeed = string(seed)
	return errors.Join(seedErr, publicErr,
		options.ProcessConfigString(fmt.Sprintf(natsAccounts, officeUser, n.password, public)))
}
