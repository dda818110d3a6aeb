package web

import (
	"net/http"
	"net/url"
	"time"

	"github.com/a-h/templ"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/accounts/openid"
	"github.com/spanpass/spanpass/internal/permit"
)

const (
	signOnCookie = "spanpass_sign_on"
	signOnLife   = 10 * time.Minute
)

var (
	errNoSignOn = permit.Refuse(permit.NotFound, "this office has no single sign-on")

	signOnField = field{
		name: "sign_on", label: "Sign-on name", more: templ.Attributes{"autocomplete": "off", "autocapitalize": "none"},
		hint: "For staff: their name at the identity provider, usually an email address. They then need no password.",
	}
)

// beginSignOn keeps the attempt in the browser, so that any web process can finish it.
func (v *visit) beginSignOn() error {
	if v.SignOn == nil {
		return errNoSignOn
	}
	address, attempt, err := v.SignOn.Begin(v.ctx)
	if err != nil {
		return v.refuseSignOn(err)
	}
	kept := url.Values{
		"state": {attempt.State}, "nonce": {attempt.Nonce}, "verifier": {attempt.Verifier}, "next": {v.form.get("next")},
	}
	v.setCookie(signOnCookie, kept.Encode(), signOnLife)
	http.Redirect(v.w, v.r, address, http.StatusSeeOther)
	return nil
}

func (v *visit) finishSignOn() error {
	if v.SignOn == nil {
		return errNoSignOn
	}
	var kept url.Values
	if cookie, err := v.r.Cookie(signOnCookie); err == nil {
		kept, _ = url.ParseQuery(cookie.Value) // a damaged attempt matches no state
	}
	v.setCookie(signOnCookie, "", 0)
	if v.form.get("error") != "" {
		v.Log.Warn("the identity provider refused a sign-on", "error", v.form.get("error"))
		return v.refuseSignOn(permit.Refuse(permit.Forbidden, "the identity provider did not sign you on"))
	}
	attempt := openid.Attempt{State: kept.Get("state"), Nonce: kept.Get("nonce"), Verifier: kept.Get("verifier")}
	identity, err := v.SignOn.Finish(v.ctx, attempt, v.form.get("state"), v.form.get("code"))
	if err != nil {
		return v.refuseSignOn(err)
	}
	secret, err := v.Accounts.SignInAs(v.ctx, identity)
	if err != nil {
		return v.showAgain(err, signInPage(v.form))
	}
	v.setCookie(sessionCookie, secret, accounts.SessionLife)
	return v.redirect(localPath(kept.Get("next")), "")
}

// refuseSignOn keeps the provider's own words for the log.
func (v *visit) refuseSignOn(err error) error {
	if permit.CodeOf(err) == "" {
		v.Log.Error("a sign-on failed", "cause", err)
		err = permit.Refuse(permit.Unavailable,
			"the identity provider could not be reached, or its answer could not be verified")
	}
	return v.showAgain(err, signInPage(v.form))
}

func (v *visit) setSignOn() error {
	name, path := v.account()
	_, err := v.Accounts.SetSignOn(v.ctx, v.who, name, v.form.get(signOnField.name), v.form.get("reason"))
	return v.conclude(err, path, "The sign-on name is saved.", v.presentAccount)
}
