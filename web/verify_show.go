package web

import (
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/csv"
)

// verifyPermit shows the permit to whoever has the code of its QR link. Anyone else learns only whether it is valid.
func (v *visit) verifyPermit() error {
	id := v.r.PathValue("id")
	v.keepLinkPrivate()
	if code := v.form.get("code"); code != "" {
		inspection, err := v.Office.Inspect(v.ctx, id, code)
		if err == nil {
			return v.show(officerPage(inspection))
		}
		if permit.CodeOf(err) != permit.NotFound {
			return err
		}
	}
	valid, err := v.Office.Valid(v.ctx, id)
	if err != nil {
		return err
	}
	return v.show(verifyPage(id, valid, v.form.get("code") != ""))
}

// keepLinkPrivate is for a page whose address holds a secret.
func (v *visit) keepLinkPrivate() {
	v.w.Header().Set("Referrer-Policy", "strict-origin")
	v.w.Header().Set("X-Robots-Tag", "noindex")
}

// exceptionsView is one page of the live list of a permit for all roads.
type exceptionsView struct {
	form                *form
	id                  string
	barred, conditional int
	shown               []permit.BridgeResult
	paging              paging
}

func (e exceptionsView) path() string { return "/verify/" + e.id + "/structures" }

func (v *visit) listExceptions() error {
	v.keepLinkPrivate()
	id := v.r.PathValue("id")
	barred, conditional, err := v.Office.Exceptions(v.ctx, id, v.form.get("code"))
	if err != nil {
		return err
	}
	view := exceptionsView{form: v.form, id: id, barred: len(barred), conditional: len(conditional)}
	sought := strings.ToLower(v.form.get("q"))
	view.shown, view.paging = pageOf(v, slices.DeleteFunc(slices.Concat(barred, conditional), func(b permit.BridgeResult) bool {
		return !strings.Contains(strings.ToLower(b.ID+" "+b.Name), sought)
	}))
	return v.show(exceptionsPage(view))
}

func (v *visit) exportExceptions() error {
	barred, conditional, err := v.Office.Exceptions(v.ctx, v.r.PathValue("id"), v.form.get("code"))
	if err != nil {
		return err
	}
	v.beginDownload("structures-"+v.r.PathValue("id")+".csv", csvType)
	return csv.Exceptions(v.w, slices.Concat(barred, conditional))
}
