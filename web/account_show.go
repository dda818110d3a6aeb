package web

import (
	"errors"
	"net/url"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/permit"
)

// accountView is one's own account at /account, or anyone's under /accounts.
type accountView struct {
	accounts.Account
	form        *form
	path        string
	own         bool
	credentials []accounts.Credential
	// issued is set just once, after a credential was made.
	issued *accounts.Issued
}

func accountPath(name string) string { return "/accounts/" + url.PathEscape(name) }

// account says which account the address is about, and where its page is.
func (v *visit) account() (name, path string) {
	name = v.r.PathValue("name")
	if name != "" {
		return name, accountPath(name)
	}
	return v.who.Name, "/account"
}

func (v *visit) showAccount() error { return v.presentAccount(nil) }

func (v *visit) presentAccount(refused error) error {
	view, err := v.accountView()
	if err != nil {
		return err
	}
	return v.present(refused, accountPage(view))
}

func (v *visit) accountView() (accountView, error) {
	name, path := v.account()
	view := accountView{form: v.form, path: path, own: v.r.PathValue("name") == ""}
	var err error
	if view.Account, err = v.Accounts.Get(v.ctx, v.who, name); err == nil {
		view.credentials, err = v.Accounts.Credentials(v.ctx, v.who, name)
	}
	return view, err
}

// newPassword is typed twice, since nobody can see it.
func (f *form) newPassword() (string, error) {
	if f.exact("password") != f.exact("again") {
		return "", permit.Refuse(permit.Invalid, "the two new passwords differ")
	}
	return f.exact("password"), nil
}

func (v *visit) changePassword() error {
	password, err := v.form.newPassword()
	if err == nil {
		err = v.Accounts.ChangePassword(v.ctx, accounts.Attempt{
			Name: v.who.Name, Password: v.form.exact("current"), Address: v.r.RemoteAddr,
		}, password)
	}
	if errors.Is(err, accounts.ErrUnknown) {
		err = permit.Refuse(permit.Invalid, "your current password is not right")
	}
	if err == nil {
		err = v.openSession(v.who.Name, password)
	}
	return v.conclude(err, "/account", "Your password is changed, and you are signed out everywhere else.", v.presentAccount)
}

// issueCredential answers with the page itself, since the secret is kept nowhere that a redirect could find it.
func (v *visit) issueCredential() error {
	name, _ := v.account()
	issued, err := v.Accounts.Issue(v.ctx, v.who, name, accounts.Kind(v.form.get("kind")), v.form.get("label"))
	if err != nil {
		return v.presentAccount(err)
	}
	view, err := v.accountView()
	if err != nil {
		return err
	}
	view.form, view.issued = newForm(url.Values{}), &issued
	return v.show(accountPage(view))
}

func (v *visit) revokeCredential() error {
	name, path := v.account()
	return v.conclude(v.Accounts.Revoke(v.ctx, v.who, name, v.form.get("id"), ""), path,
		"The credential is revoked.", v.presentAccount)
}

func (v *visit) showSetUp() error {
	if err := v.Accounts.CheckSetupCode(v.ctx, v.form.get("code")); err != nil {
		return err
	}
	return v.show(setUpPage(v.form))
}

func (v *visit) setUp() error {
	password, err := v.form.newPassword()
	if err == nil {
		_, err = v.Accounts.SetUp(v.ctx, v.form.get("code"), v.form.get("name"), password)
	}
	if err != nil {
		return v.showAgain(err, setUpPage(v.form))
	}
	if err := v.openSession(v.form.get("name"), password); err != nil {
		return err
	}
	return v.redirect(settingsPath, "You are the administrator. Name the office, and check its time zone and limits.")
}
