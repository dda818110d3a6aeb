// Package examples holds the made-up county that the demo serves.
package examples

import "embed"

//go:generate go run ./generate

// Files holds the inventory, policy, applications and vehicles.
//
//go:embed inventory applications vehicles policy.yaml
var Files embed.FS
