package notify

import (
	"context"
	"fmt"
	"time"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

// resetPatience is how long a request for a reset link waits for the mail server. Later, nobody expects the link.
const resetPatience = 24 * time.Hour

func (n *Notifier) tellOfAccount(ctx context.Context, entry ledger.Entry) error {
	event := entry.Event
	account, err := accounts.AccountIn(event)
	if err != nil {
		return err
	}
	switch {
	case event.Kind == accounts.EventAdmitted:
		return n.deliver(ctx, entry, message{
			subject: "Your account is ready",
			body: fmt.Sprintf("The office has admitted your registration. "+
				"Sign in as %s, with the password that you chose:\n\n%s/sign-in",
				account.Name, n.config.PublicURL),
		}, account.Email)
	case event.Kind == accounts.EventDeclined:
		return n.deliver(ctx, entry, message{
			subject: "Your registration was declined",
			body: fmt.Sprintf("The office has declined the registration of the account %s.\n\n%s",
				account.Name, event.Reason),
		}, account.Email)
	case event.Kind == accounts.EventResetRequested && time.Since(event.At) < resetPatience:
		return n.sendResetLink(ctx, entry, account.Name)
	}
	return nil
}

// sendResetLink makes the code only as it sends it, so that no queue or backup holds one.
func (n *Notifier) sendResetLink(ctx context.Context, entry ledger.Entry, name string) error {
	code, email, err := n.config.Accounts.NewResetCode(ctx, name)
	if permit.CodeOf(err) == permit.NotFound {
		return nil
	}
	if err != nil {
		return err
	}
	return n.deliver(ctx, entry, message{
		id: code, subject: "Set a new password",
		body: fmt.Sprintf("Someone asked to reset the password of the account %s. This link works once, within %.0f minutes:"+
			"\n\n%s%s?code=%s\n\nIf it was not you, do nothing. Your password stays as it is.",
			name, accounts.ResetLife.Minutes(), n.config.PublicURL, accounts.ResetPath, code),
	}, email)
}
