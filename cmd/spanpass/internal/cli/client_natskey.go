package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/nats-io/nkeys"
	"github.com/spf13/cobra"
)

// IssuerSeedVariable holds the key with which a web process admits carriers to an outside NATS cluster.
const IssuerSeedVariable = "SPANPASS_NATS_ISSUER_SEED"

type natsKey struct {
	Seed      string `json:"seed"`
	PublicKey string `json:"public_key"`
}

func natsKeyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "nats-key",
		Short: "Make the key with which 'spanpass web' admits carriers to a NATS cluster",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			pair, err := nkeys.CreateAccount()
			if err != nil {
				return err
			}
			seed, seedErr := pair.Seed()
			public, publicErr := pair.PublicKey()
			if err := errors.Join(seedErr, publicErr); err != nil {
				return err
			}
			return Print(command, natsKey{string(seed), public}, func(out io.Writer) {
				fmt.Fprintf(out, "# Secret, for spanpass web:\n%s=%s\n", IssuerSeedVariable, seed)
				fmt.Fprintf(out,
					"# Public, for auth_callout.issuer in the NATS configuration:\nSPANPASS_NATS_ISSUER=%s\n", public)
			})
		},
	}
}
