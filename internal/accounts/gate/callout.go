package gate

import (
	"context"
	"crypto/subtle"
	"errors"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats.go"
	"golang.org/x/sync/errgroup"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/intake"
	"github.com/spanpass/spanpass/internal/store/ledger"
)

const (
	calloutSubject = "$SYS.REQ.USER.AUTH"
	calloutWorkers = 32
)

var errNotRelaying = errors.New("the office is starting")

// answerCallouts tells the server who each new connection is.
func (g *gate) answerCallouts(ctx context.Context) error {
	var workers errgroup.Group
	workers.SetLimit(calloutWorkers)
	return listen(ctx, g.Office, calloutSubject, group, func(callout *nats.Msg) {
		workers.Go(func() error {
			if err := g.answer(ctx, callout); err != nil && ctx.Err() == nil {
				g.Log.Warn("a NATS connection could not be checked", "cause", err)
			}
			return nil
		})
	})
}

// answer says nothing where it cannot tell: clients give up for good on a refusal, but try again after silence.
func (g *gate) answer(ctx context.Context, callout *nats.Msg) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	request, err := jwt.DecodeAuthorizationRequestClaims(string(callout.Data))
	if err != nil {
		return err
	}
	user, response := jwt.NewUserClaims(request.UserNkey), jwt.NewAuthorizationResponseClaims(request.UserNkey)
	response.Audience = request.Server.ID
	switch err = g.place(ctx, user, request.ConnectOptions); {
	case errors.Is(err, accounts.ErrUnknown):
		response.Error, err = err.Error(), nil
	case err == nil:
		response.Jwt, err = user.Encode(g.issuer)
	}
	if err != nil {
		return err
	}
	signed, err := response.Encode(g.issuer)
	if err != nil {
		return err
	}
	return callout.Respond([]byte(signed))
}

// place gives a user its NATS account and its permissions.
func (g *gate) place(ctx context.Context, user *jwt.UserClaims, given jwt.ConnectOptions) error {
	if account, ours := map[string]string{relayUser: carriersAccount, systemUser: systemAccount}[given.Username]; ours {
		if subtle.ConstantTimeCompare([]byte(given.Password), []byte(g.password)) != 1 {
			return accounts.ErrUnknown
		}
		user.Name, user.Audience = given.Username, account
		return nil
	}
	carrier := given.Username
	pass, err := g.Accounts.AdmitToNATS(ctx, carrier, given.Password)
	if err != nil {
		return err
	}
	user.Name, user.Audience = pass, carriersAccount
	user.Pub.Allow.Add(intake.SubmitPrefix + carrier)
	user.Sub.Allow.Add(ledger.EventsPrefix+carrier+".>", accounts.InboxPrefix(carrier)+".>")
	user.AllowedConnectionTypes.Add(jwt.ConnectionTypeStandard, jwt.ConnectionTypeWebsocket)
	select {
	case <-g.relaying:
		return nil
	case <-ctx.Done():
		return errNotRelaying
	}
}
