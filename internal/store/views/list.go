package views

import (
	"bytes"
	"context"
	"encoding/hex"
	"encoding/json"
	"time"

	bolt "go.etcd.io/bbolt"

	"github.com/spanpass/spanpass/internal/permit"
)

// Page sizes.
const (
	DefaultLimit = 50
	MaxLimit     = 500
)

// Query picks applications. What is left empty does not narrow it.
type Query struct {
	// Text must match every word: the beginning of one in the reference or carrier, or a whole one in the id or load.
	Text    string
	Status  permit.Status
	Outcome permit.Status
	Carrier string
	// Bridge is a structure's key. It does not find permits for all roads; AreaWide does.
	Bridge   string
	AreaWide bool
	Assignee string
	// Unassigned picks, of those that have been in review, the ones that nobody holds.
	Unassigned bool
	Engineer   string
	Flagged    bool
	Overruled  bool
	// From and Until bound the time of receipt. Until itself is left out.
	From, Until time.Time

	OldestFirst bool
	// After is the Next of the page before.
	After string
	Limit int
}

// Page is some of the applications that a query picks.
type Page struct {
	Applications []Summary `json:"applications"`
	// Next is empty on the last page.
	Next string `json:"next,omitempty"`
}

func (q Query) terms() []string {
	var terms []string
	for _, filter := range []struct {
		set  bool
		term string
	}{
		{q.Status != "", statusTerm + string(q.Status)},
		{q.Outcome != "", outcomeTerm + string(q.Outcome)},
		{q.Carrier != "", carrierTerm + q.Carrier},
		{q.Bridge != "", bridgeTerm + q.Bridge},
		{q.AreaWide, areaWideTerm},
		{q.Assignee != "", assigneeTerm + q.Assignee},
		{q.Unassigned, assigneeTerm},
		{q.Engineer != "", engineerTerm + q.Engineer},
		{q.Flagged, flaggedTerm},
		{q.Overruled, overruledTerm},
	} {
		if filter.set {
			terms = append(terms, filter.term)
		}
	}
	const maxWords = 20
	text := words(q.Text)
	if len(text) == 0 && q.Text != "" {
		text = []string{""} // no word can match punctuation alone
	}
	for _, word := range text[:min(len(text), maxWords)] {
		terms = append(terms, wordTerm+word)
	}
	return terms
}

// bounds are the first and last rank that the query allows, in its direction.
func (q Query) bounds() (first, last rank, err error) {
	first, last = rankOf(q.From, 0), rank(bytes.Repeat([]byte{0xff}, len(rank{})))
	if !q.Until.IsZero() {
		last = rankOf(q.Until, 0)
	}
	if !q.OldestFirst {
		first, last = last, first
	}
	if q.After != "" {
		after, err := hex.DecodeString(q.After)
		if err != nil || len(after) != len(first) {
			return first, last, permit.Refuse(permit.Invalid, "%.40q does not mark a page of this list", q.After)
		}
		first = rank(after)
	}
	return first, last, nil
}

// List returns one page. Its cost depends on the page, not on how many applications are held.
func (v *Views) List(ctx context.Context, q Query) (Page, error) {
	first, last, err := q.bounds()
	if err != nil {
		return Page{}, err
	}
	limit := min(q.Limit, MaxLimit)
	if limit <= 0 {
		limit = DefaultLimit
	}
	page := Page{Applications: []Summary{}}
	err = v.read(ctx, func(tx *bolt.Tx) error {
		summaries := tx.Bucket(summaryBucket)
		walk := intersection{ascending: q.OldestFirst}
		for _, term := range q.terms() {
			walk.lists = append(walk.lists, postingList{tx.Bucket(termBucket).Cursor(), termPrefix(term)})
		}
		if len(walk.lists) == 0 {
			walk.lists = []postingList{{cursor: summaries.Cursor()}}
		}
		for at := range walk.from(first, last) {
			if len(page.Applications) == limit {
				page.Next = hex.EncodeToString(at[:])
				break
			}
			var summary Summary
			if err := json.Unmarshal(summaries.Get(at[:]), &summary); err != nil {
				return err
			}
			page.Applications = append(page.Applications, summary)
		}
		return nil
	})
	return page, err
}

// Each visits every application that a query picks, a page at a time.
func (v *Views) Each(ctx context.Context, q Query, visit func(Summary) error) error {
	for q.Limit = MaxLimit; ; {
		page, err := v.List(ctx, q)
		if err != nil {
			return err
		}
		for _, summary := range page.Applications {
			if err := visit(summary); err != nil {
				return err
			}
		}
		q.After = page.Next
		if q.After == "" {
			return nil
		}
	}
}
