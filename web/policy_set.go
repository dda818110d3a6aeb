package web

import (
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

func (v *visit) showPolicy() error { return v.presentPolicy(nil) }

func (v *visit) presentPolicy(refused error) error {
	snapshot, err := v.Office.Snapshot(v.ctx, v.who)
	if err != nil {
		return err
	}
	if refused == nil {
		v.form.set("policy", snapshot.Registry.PolicyText)
	}
	return v.present(refused, policyPage(v.form, snapshot.Registry.Policy, snapshot.Pins.Policy))
}

func (v *visit) setPolicy() error {
	snapshot, err := v.Office.Snapshot(v.ctx, v.who)
	if err != nil {
		return err
	}
	switch text := v.form.get("policy"); {
	case text == "":
		err = permit.Refuse(permit.Invalid, "the policy is empty")
	case v.form.get("seen") != string(snapshot.Pins.Policy):
		err = permit.Refuse(permit.Conflict,
			"someone changed the policy while you were editing it. Saving again replaces their change with the text below")
	default:
		err = v.Office.Records.SetPolicy(v.ctx, v.author(), input.File{Name: "policy", Data: []byte(text + "\n")})
	}
	return v.conclude(err, "/policy", "The policy is in force. "+recheckNotice, v.presentPolicy)
}
