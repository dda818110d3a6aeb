package server

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"

	"github.com/spf13/pflag"

	"github.com/spanpass/spanpass/internal/accounts/openid"
)

type signOnOptions struct {
	config     openid.Config
	secretFile string
}

func (o *signOnOptions) register(flags *pflag.FlagSet) {
	flags.StringVar(&o.config.Issuer, "oidc-issuer", "", "an OpenID Connect provider through which staff can sign in")
	flags.StringVar(&o.config.ClientID, "oidc-client-id", "", "the office's client id at that provider")
	flags.StringVar(&o.secretFile, "oidc-client-secret-file", "", "a file that holds that client's secret")
	flags.StringVar(&o.config.Claim, "oidc-claim", openid.EmailClaim, "the claim that holds an account's sign-on name")
}

func (o *signOnOptions) check() (err error) {
	switch {
	case o.config.Issuer == "" && o.config.ClientID == "" && o.secretFile == "":
		return nil
	case o.config.Issuer == "" || o.config.ClientID == "":
		return errors.New("single sign-on needs both --oidc-issuer and --oidc-client-id")
	case !isTrustworthy(o.config.Issuer):
		return fmt.Errorf("--oidc-issuer %q must be an https URL, or an http one on loopback", o.config.Issuer)
	case o.secretFile == "":
		return nil
	}
	if o.config.ClientSecret, err = readSecret(o.secretFile); err != nil {
		return fmt.Errorf("--oidc-client-secret-file: %w", err)
	}
	return nil
}

// isTrustworthy reports whether nobody on the way could answer in the place of an address.
func isTrustworthy(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" {
		return false
	}
	ip, err := netip.ParseAddr(parsed.Hostname())
	local := parsed.Hostname() == "localhost" || err == nil && ip.IsLoopback()
	return parsed.Scheme == "https" || parsed.Scheme == "http" && local
}

// client is nil where single sign-on is off.
func (o signOnOptions) client(publicURL string) *openid.Client {
	if o.config.Issuer == "" {
		return nil
	}
	o.config.PublicURL = publicURL
	return openid.New(o.config)
}
