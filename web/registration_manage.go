package web

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/a-h/templ"

	"github.com/spanpass/spanpass/internal/accounts"
)

var (
	accountNameField = field{
		name: "name", label: "Account name", required: true,
		more: templ.Attributes{"autocomplete": "username", "autocapitalize": "none"},
	}
	accountEmailField = field{
		name: "email", label: "Your email", kind: "email", hint: "For a link to reset the password.",
		more: templ.Attributes{"autocomplete": "email"},
	}
)

func (v *visit) showRegister() error { return v.show(registerPage(v.form)) }

func (v *visit) register() error {
	f := v.form
	f.require(legalNameField, accountNameField, accountEmailField)
	email := f.email(accountEmailField)
	profile, profileErr := f.profile()
	password, passwordErr := f.newPassword()
	err := cmp.Or(profileErr, passwordErr)
	if err == nil {
		profile.Contact.Email = cmp.Or(profile.Contact.Email, email)
		attempt := accounts.Attempt{Name: f.get(accountNameField.name), Password: password, Address: v.r.RemoteAddr}
		err = v.Accounts.Register(v.ctx, attempt, email, profile)
	}
	if err != nil {
		return v.showAgain(err, registerPage(f))
	}
	return v.redirect("/sign-in", "Your registration is with the office. You can sign in once it has admitted you.")
}

func (v *visit) listRegistrations() error { return v.presentRegistrations(nil) }

func (v *visit) presentRegistrations(refused error) error {
	waiting, err := v.Accounts.Registrations(v.ctx, v.who)
	if err != nil {
		return err
	}
	shown, paging := pageOf(v, waiting)
	return v.present(refused, registrationsPage(v.form, shown, paging))
}

func (v *visit) admitRegistration() error {
	admission := accounts.Admission{Carrier: v.form.get(carrierField.name), Join: v.form.get("join") != ""}
	_, err := v.Accounts.Admit(v.ctx, v.who, v.form.get("name"), admission)
	return v.conclude(err, "/registrations", "The carrier is admitted, and can sign in.", v.presentRegistrations)
}

func (v *visit) declineRegistration() error {
	err := v.Accounts.Decline(v.ctx, v.who, v.form.get("name"), v.form.get("reason"))
	return v.conclude(err, "/registrations", "The registration is declined.", v.presentRegistrations)
}

var notInShortName = regexp.MustCompile(`[^a-z0-9]+`)

// shortName suggests a carrier's short name for its legal one.
func shortName(legalName string) string {
	const most = 40
	name := strings.Trim(notInShortName.ReplaceAllString(strings.ToLower(legalName), "-"), "-")
	return strings.TrimRight(name[:min(len(name), most)], "-")
}
