package web

func (v *visit) listPrecedents() error { return v.presentPrecedents(nil) }

func (v *visit) presentPrecedents(refused error) error {
	holdings, err := v.Office.Holdings(v.ctx, v.who)
	if err != nil {
		return err
	}
	shown, paging := pageOf(v, newestFirst(holdings.Registry.Precedents))
	return v.present(refused, precedentsPage(v.form, shown, paging))
}

func (v *visit) withdrawPrecedent() error {
	err := v.Office.Registry.WithdrawPrecedent(v.ctx, v.author(), v.form.get("id"))
	return v.conclude(err, "/precedents", "The precedent is withdrawn. "+recheckNotice, v.presentPrecedents)
}
