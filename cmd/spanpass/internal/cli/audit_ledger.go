package cli

import (
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/internal/audit/checkpoint"
	"github.com/spanpass/spanpass/internal/signing"
)

func auditLedgerCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "ledger",
		Short: "Check the whole ledger against its chains and signed checkpoints",
		Long: "Find an event that was changed, dropped or moved, or an application that was removed. The exit " +
			"status is 1 if one is found.",
		Args: cobra.NoArgs,
	}
	paths := command.Flags().StringArray("checkpoint", nil,
		"a checkpoint that you have kept, or a folder of them; may be repeated")
	return WithClient(command, func(command *cobra.Command, client *Client, _ []string) error {
		var copies []checkpoint.Copy
		for _, path := range *paths {
			more, err := checkpoint.ReadCopies(path)
			if err == nil && len(more) == 0 {
				err = fmt.Errorf("%s holds no checkpoint", path)
			}
			if err != nil {
				return BadInput(err)
			}
			copies = append(copies, more...)
		}
		check, err := followJob[checkpoint.LedgerCheck](command, client, "Checking", "/audit/ledger-check", struct {
			Checkpoints []checkpoint.Copy `json:"checkpoints,omitempty"`
		}{copies})
		if err != nil {
			return err
		}
		err = Print(command, check, func(out io.Writer) {
			fmt.Fprintln(out, check.Headline())
			printIndented(out, "", check.Problems)
			fmt.Fprintln(out, check.Reach())
		})
		if err == nil && !check.Verified {
			err = errors.New("the ledger is not intact")
		}
		return err
	})
}

func auditCheckpointCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "checkpoint", Short: "Sign a checkpoint of the ledger now, or fetch the latest to keep", Args: cobra.NoArgs,
	}
	output := command.Flags().StringP("output", "o", "", "a file to keep the checkpoint in")
	latest := command.Flags().Bool("latest", false,
		"sign none, and fetch the latest; only an administrator may have one signed")
	return WithClient(command, func(command *cobra.Command, client *Client, _ []string) error {
		request := Request{Method: http.MethodPost, Path: "/audit/checkpoint"}
		if *latest {
			request.Method = http.MethodGet
		}
		kept, err := Call[checkpoint.Copy](command.Context(), client, request)
		if err == nil && *output != "" {
			err = saveAs(*output, []byte(kept.Document))
		}
		if err != nil {
			return err
		}
		return Print(command, kept, func(out io.Writer) {
			if *output == "" {
				fmt.Fprintln(out, harmless(kept.Document))
			} else {
				fmt.Fprintf(out, "Wrote %s. Keep it where the office cannot change it.\n", *output)
			}
		})
	})
}

func auditKeyCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "key", Short: "Print the office's public keys, as a file for 'verify --key'", Args: cobra.NoArgs,
	}
	output := command.Flags().StringP("output", "o", "", "the key file to write")
	return WithClient(command, func(command *cobra.Command, client *Client, _ []string) error {
		roll, err := Call[signing.Roll](command.Context(), client, Request{Path: "/audit/keys"})
		if err == nil && *output != "" {
			err = saveAs(*output, []byte(roll.PEM))
		}
		if err != nil {
			return err
		}
		return Print(command, roll, func(out io.Writer) {
			if *output == "" {
				fmt.Fprint(out, roll.PEM)
			} else {
				fmt.Fprintf(out, "Wrote %s. The key in use has the fingerprint %s.\n", *output, roll.Fingerprint)
			}
		})
	})
}

func auditRotateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "rotate-key",
		Short: "Bring a new signing key into use; what the old ones signed still verifies", Args: cobra.NoArgs,
	}
	reason := command.Flags().String("reason", "Rotated from the command line.", "why, for the ledger")
	return WithClient(command, func(command *cobra.Command, client *Client, _ []string) error {
		request, err := postJSON("/audit/keys", map[string]string{"reason": *reason})
		if err != nil {
			return err
		}
		roll, err := Call[signing.Roll](command.Context(), client, request)
		if err != nil {
			return err
		}
		return Print(command, roll, func(out io.Writer) {
			fmt.Fprintf(out, "The new key has the fingerprint %s.\n", roll.Fingerprint)
			if roll.Keys.Current().Endorsement == nil {
				fmt.Fprintln(out, "The old key was lost and could not endorse it, so give your auditors a new key file.")
			}
		})
	})
}
