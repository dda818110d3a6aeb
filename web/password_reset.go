package web

import (
	"errors"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
)

var errNoMail = permit.Refuse(permit.NotFound, "this office sends no email. Ask it to set a new password for you")

func (v *visit) showForgotPassword() error {
	if !v.Mail {
		return errNoMail
	}
	return v.show(forgotPasswordPage(v.form))
}

func (v *visit) requestReset() error {
	if !v.Mail {
		return errNoMail
	}
	if err := v.Accounts.RequestReset(v.ctx, v.form.get("name"), v.r.RemoteAddr); err != nil {
		return v.showAgain(err, forgotPasswordPage(v.form))
	}
	return v.redirect("/sign-in", "If that account has an email address, a link is on its way there.")
}

func (v *visit) showReset() error { return v.presentReset(nil) }

func (v *visit) presentReset(refused error) error {
	v.keepLinkPrivate()
	who, err := v.Accounts.ByResetCode(v.ctx, v.form.get("code"))
	if err != nil {
		return err
	}
	return v.present(refused, resetPasswordPage(v.form, who.Name))
}

func (v *visit) completeReset() error {
	password, err := v.form.newPassword()
	if err == nil {
		_, err = v.Accounts.CompleteReset(v.ctx, v.form.get("code"), password)
	}
	return v.conclude(err, "/sign-in", "Your password is set. Sign in with it.", v.presentReset)
}

func (v *visit) setEmail() error {
	attempt := accounts.Attempt{Name: v.who.Name, Password: v.form.exact("current"), Address: v.r.RemoteAddr}
	err := v.Accounts.SetEmail(v.ctx, attempt, v.form.get(accountEmailField.name))
	if errors.Is(err, accounts.ErrUnknown) {
		err = permit.Refuse(permit.Invalid, "your password is not right")
	}
	return v.conclude(err, "/account", "Your email address is saved.", v.presentAccount)
}
