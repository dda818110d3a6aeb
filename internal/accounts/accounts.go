// Package accounts knows who may use the office.
package accounts

// Accounts holds the accounts.
type Accounts struct{}
