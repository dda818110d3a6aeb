package notify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/mail"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	gomail "github.com/wneessen/go-mail"
)

const smtpTimeout = 20 * time.Second

var usualPorts = map[string]string{"smtp": "587", "smtps": "465", "smtp+plain": "25"}

// Server is the office's outgoing mail server.
type Server struct {
	host    string
	options []gomail.Option
	from    *mail.Address
}

// NewServer reads an address such as smtp://user@mail.example:587, and connects to nothing. The scheme smtp demands
// STARTTLS unless the host is this machine, smtps uses TLS from the start, and smtp+plain uses none.
func NewServer(address, password, from string) (*Server, error) {
	parsed, err := url.Parse(address)
	if err != nil || usualPorts[parsed.Scheme] == "" || parsed.Hostname() == "" {
		// The address is left out, since it may hold a password.
		return nil, errors.New("the server's address must be a URL such as " +
			"smtp://user@mail.example:587, smtps://… or smtp+plain://…")
	}
	s := &Server{host: parsed.Hostname()}
	if s.from, err = mail.ParseAddress(from); err != nil {
		return nil, fmt.Errorf("the sender %q is not an address such as permits@office.example", from)
	}
	port, _ := strconv.Atoi(cmp.Or(parsed.Port(), usualPorts[parsed.Scheme])) // the client refuses what is no port
	s.options = []gomail.Option{gomail.WithPort(port), gomail.WithTimeout(smtpTimeout)}
	auth := gomail.SMTPAuthAutoDiscover
	switch {
	case parsed.Scheme == "smtps":
		s.options = append(s.options, gomail.WithSSL())
	case parsed.Scheme == "smtp+plain", isLoopback(s.host):
		s.options, auth = append(s.options, gomail.WithTLSPolicy(gomail.NoTLS)), gomail.SMTPAuthPlainNoEnc
	default:
		s.options = append(s.options, gomail.WithTLSPolicy(gomail.TLSMandatory))
	}
	inAddress, _ := parsed.User.Password()
	switch user, password := parsed.User.Username(), cmp.Or(password, inAddress); {
	case (user == "") != (password == ""):
		return nil, errors.New("a user in the server's address and a password go together: give both or neither")
	case user != "":
		s.options = append(s.options, gomail.WithSMTPAuth(auth), gomail.WithUsername(user), gomail.WithPassword(password))
	}
	_, err = gomail.NewClient(s.host, s.options...)
	return s, err
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && ip.IsLoopback()
}

// message is one notice, in plain text.
type message struct {
	// id is the same each time that a notice is sent, so that a mailbox can drop a second copy.
	id            string
	subject, body string
}

// errBadRecipient means that trying again cannot help.
var errBadRecipient = errors.New("the address takes no mail")

func (s *Server) send(ctx context.Context, to string, m message) error {
	out := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	out.FromMailAddress(s.from)
	if err := out.To(to); err != nil {
		return fmt.Errorf("%w: %w", errBadRecipient, err)
	}
	out.Subject(headerText(m.subject))
	out.SetMessageIDWithValue(m.id + s.from.Address[strings.LastIndexByte(s.from.Address, '@'):])
	out.SetGenHeader("Auto-Submitted", "auto-generated")
	out.SetBodyString(gomail.TypeTextPlain, m.body)
	client, err := gomail.NewClient(s.host, s.options...)
	if err != nil {
		return err
	}
	err = client.DialAndSendWithContext(ctx, out)
	switch {
	case out.IsDelivered():
		return nil
	case unknownMailbox(err):
		return fmt.Errorf("%w: %w", errBadRecipient, err)
	}
	return err
}

// unknownMailbox is narrow on purpose. A server that refuses to relay, or wants a password, also
// answers 5xx to a recipient, and those notices must wait until the office has mended its settings.
func unknownMailbox(err error) bool {
	refusal, ok := errors.AsType[*gomail.SendError](err)
	return ok && refusal.Reason == gomail.ErrSMTPRcptTo && strings.HasPrefix(refusal.EnhancedStatusCode(), "5.1.") &&
		refusal.EnhancedStatusCode() != "5.1.7" && refusal.EnhancedStatusCode() != "5.1.8" // these blame the sender
}

// headerText is one line, with nothing that a mail reader would decode into something else.
func headerText(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Cf, r) {
			return ' '
		}
		return r
	}, text)
	return strings.ReplaceAll(strings.Join(strings.Fields(text), " "), "=?", "= ?")
}
