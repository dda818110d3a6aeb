package cli

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/internal/ops/datadir"
)

func auditCommands() []*cobra.Command {
	command := &cobra.Command{Use: "audit", Short: "Export and verify decisions, check the ledger, and ask what if"}
	command.AddCommand(auditExportCommand(), auditVerifyCommand(), auditLedgerCommand(), auditCheckpointCommand(),
		auditKeyCommand(), auditRotateCommand(), auditWhatIfCommand(), auditBridgeCommand())
	return []*cobra.Command{command}
}

type exported struct {
	ID    string `json:"id"`
	File  string `json:"file"`
	Bytes int    `json:"bytes"`
}

func auditExportCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "export ID", Short: "Write an application's whole record as a signed zip", Args: cobra.ExactArgs(1),
	}
	output := command.Flags().StringP("output", "o", "", "the zip to write (default ID.zip)")
	return WithClient(command, func(command *cobra.Command, client *Client, args []string) error {
		body, err := client.Open(command.Context(), Request{Path: "/audit/applications/" + url.PathEscape(args[0]) + "/bundle"})
		if err != nil {
			return err
		}
		defer body.Close()
		packed, err := io.ReadAll(body)
		if err != nil {
			return fmt.Errorf("the bundle was cut short: %w", err)
		}
		result := exported{ID: args[0], File: cmp.Or(*output, args[0]+".zip"), Bytes: len(packed)}
		if err := saveAs(result.File, packed); err != nil {
			return err
		}
		return Print(command, result, func(out io.Writer) {
			fmt.Fprintf(out, "Wrote %s. Check it with 'spanpass audit verify %s'.\n", result.File, result.File)
		})
	})
}

// saveAs writes a file whole or not at all. A device or a pipe is written to, never replaced.
func saveAs(path string, data []byte) error {
	switch info, err := os.Lstat(path); {
	case err == nil && info.IsDir():
		return BadInput(fmt.Errorf("%s is a folder: name the file to write", path))
	case err == nil && !info.Mode().IsRegular():
		return os.WriteFile(path, data, 0o600)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return BadInput(fmt.Errorf("%s cannot be written: %w", path, err))
	}
	return datadir.WriteFile(path, data)
}
