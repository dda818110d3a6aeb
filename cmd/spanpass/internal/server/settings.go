package server

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/goccy/go-yaml"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const configFlag = "config"

// applySettings fills each flag that was not given: from the environment, or else from the settings file.
func applySettings(command *cobra.Command) error {
	flags := command.Flags()
	for _, name := range settingsOf(command) {
		variable := "SPANPASS_" + strings.ToUpper(strings.ReplaceAll(name, "-", "_"))
		if value := os.Getenv(variable); value != "" && !flags.Changed(name) {
			if err := flags.Set(name, value); err != nil {
				return fmt.Errorf("%s: %w", variable, err)
			}
		}
	}
	path := flags.Lookup(configFlag).Value.String()
	if path == "" {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var file map[string]string
	if err := yaml.Unmarshal(data, &file); err != nil {
		// Without the lines around it, which may hold a password.
		return fmt.Errorf("%s: %s", path, yaml.FormatError(err, false, false))
	}
	for _, key := range slices.Sorted(maps.Keys(file)) {
		if err := applySetting(command, strings.ReplaceAll(key, "_", "-"), file[key]); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

// applySetting passes over another server command's setting, so that one file can serve them all.
func applySetting(command *cobra.Command, name, value string) error {
	var known []string
	for _, sibling := range command.Root().Commands() {
		if sibling.Flags().Lookup(configFlag) != nil {
			known = append(known, settingsOf(sibling)...)
		}
	}
	switch flag := command.Flags().Lookup(name); {
	case !slices.Contains(known, name):
		nearest := slices.MinFunc(known, func(a, b string) int {
			return levenshtein.ComputeDistance(name, a) - levenshtein.ComputeDistance(name, b)
		})
		return fmt.Errorf("there is no setting %q; did you mean %s?", name, nearest)
	case flag == nil || flag.Changed:
		return nil
	default:
		return command.Flags().Set(name, value)
	}
}

func settingsOf(command *cobra.Command) []string {
	var names []string
	command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if flag.Name != "help" {
			names = append(names, flag.Name)
		}
	})
	return names
}

// readSecret reads a file that holds one password or key.
func readSecret(path string) (string, error) {
	data, err := os.ReadFile(path)
	secret := strings.TrimSpace(string(data))
	if err == nil && secret == "" {
		err = fmt.Errorf("%s is empty", path)
	}
	return secret, err
}
