package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"go.temporal.io/sdk/worker"

	"github.com/spanpass/spanpass/internal/audit/bundle"
	"github.com/spanpass/spanpass/internal/audit/verify"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/workflows"
)

func auditVerifyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "verify BUNDLE.zip",
		Short: "Check a bundle's hashes and signatures, replay its workflow and recompute its bridges",
		Long: "Verify a bundle with nothing else at hand: no server is needed.\n\n" +
			"The exit status is 0 if it is verified, 1 if it is not, and 2 if the file is no zip or too large.",
		Args: cobra.ExactArgs(1),
	}
	keyFile := command.Flags().String("key", "", "demand the office's key, as 'spanpass audit key' wrote it")
	command.RunE = func(command *cobra.Command, args []string) error {
		options := verify.Options{Workflows: func(replayer worker.WorkflowReplayer) { workflows.Register(replayer) }}
		if command.Flags().Changed("key") {
			var err error
			if options.Trust, err = readTrust(*keyFile); err != nil {
				return BadInput(fmt.Errorf("--key: %w", err))
			}
		}
		verification, err := verifyFile(command.Context(), args[0], options)
		if err != nil {
			return errors.Join(err, Print(command, refusedBundle{Problems: []string{err.Error()}}, func(io.Writer) {}))
		}
		if err := Print(command, verification, func(out io.Writer) {
			printVerification(out, verification)
		}); err != nil || verification.Verified {
			return err
		}
		return fmt.Errorf("%s is not verified", args[0])
	}
	return command
}

// refusedBundle gives a script the same two keys for a file that could not be opened.
type refusedBundle struct {
	Verified bool     `json:"verified"`
	Problems []string `json:"problems"`
}

func readTrust(path string) (signing.Trust, error) {
	file, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	trust, err := signing.ReadTrust(file.Data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return trust, nil
}

func verifyFile(ctx context.Context, path string, options verify.Options) (verify.Verification, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not a file", path)
	}
	if err != nil {
		return verify.Verification{}, BadInput(err)
	}
	file, err := os.Open(path)
	if err != nil {
		return verify.Verification{}, BadInput(err)
	}
	defer file.Close()
	b, err := bundle.Open(file, info.Size())
	if err != nil {
		return verify.Verification{}, BadInput(fmt.Errorf("%s: %w", path, err))
	}
	return verify.Bundle(ctx, b, options)
}

func printVerification(out io.Writer, v verify.Verification) {
	if v.ID != "" {
		fmt.Fprintf(out, "Application %s, %s\n", harmless(v.ID), harmless(string(v.Status)))
	}
	if v.Fingerprint != "" {
		fmt.Fprintf(out, "Key fingerprint %s\n", v.Fingerprint)
	}
	if v.DecisionFingerprint != "" && v.DecisionFingerprint != v.Fingerprint {
		fmt.Fprintf(out, "Decision's key  %s\n", v.DecisionFingerprint)
	}
	for _, part := range v.Parts() {
		fmt.Fprintf(out, "\n%s: %s\n  %s\n", part.Name, part.Result, part.Summary)
		printIndented(out, "Problem: ", part.Problems)
		printIndented(out, "", part.Notes)
	}
	for _, d := range v.Differences {
		if d.Cause != verify.Unexplained {
			fmt.Fprintln(out, " ", harmless(fmt.Sprintf("%s: recorded %s; now %s. %s",
				strings.TrimSpace(d.Bridge+" "+d.Check), d.Recorded, d.Recomputed, d.Meaning())))
		}
	}
	fmt.Fprintf(out, "\n%s\n", v.Headline())
	if v.Verified && !v.KeyTrusted {
		fmt.Fprintln(out, "Anyone can sign a bundle: compare the fingerprint with the office's, or give its key with --key.")
	}
}

func printIndented(out io.Writer, label string, lines []string) {
	for _, line := range lines {
		fmt.Fprintf(out, "  %s%s\n", label, harmless(line))
	}
}
