package web

import (
	"context"
	"net/url"
	"strings"
	"time"

	"github.com/spanpass/spanpass/internal/office"
	"github.com/spanpass/spanpass/internal/permit"
)

// frame is what every component may know of the visit.
type frame struct {
	office.Notice
	who  permit.Person
	path string
	// notice says what the last form did.
	notice  string
	zone    *time.Location
	demo    bool
	tileURL string
	// mail and signOn say which ways in the office has set up.
	mail, signOn bool
}

type frameKey struct{}

func frameOf(ctx context.Context) *frame { return ctx.Value(frameKey{}).(*frame) }

// noticeTimeout keeps an outage from also holding up the page that reports it.
const noticeTimeout = 20 * time.Second

// framed is the context in which components are rendered. Call it before the response begins.
func (v *visit) framed() context.Context {
	f := &frame{who: v.who, path: v.r.URL.Path, demo: v.Demo, tileURL: v.TileURL, mail: v.Mail, signOn: v.SignOn != nil}
	asking, cancel := context.WithTimeout(v.ctx, noticeTimeout)
	defer cancel()
	var err error
	if f.Notice, err = v.Office.Notice(asking); err != nil {
		f.Policy = permit.DefaultPolicy()
	}
	f.zone = f.Policy.Zone()
	if cookie, err := v.r.Cookie(noticeCookie); err == nil {
		f.notice, _ = url.QueryUnescape(cookie.Value) // a damaged notice is not shown
		v.setCookie(noticeCookie, "", 0)
	}
	return context.WithValue(v.ctx, frameKey{}, f)
}

type link struct {
	label, path string
	shownTo     permit.Audience
}

type menu struct {
	title string
	links []link
}

var navigation = []menu{
	{"Permits", []link{
		{"Queue", "/queue", permit.OfficeReaders},
		{"Applications", "/applications", permit.SignedIn},
		{"Apply", "/apply", permit.Applicants},
		{"Batch", "/batch", permit.Applicants},
		{"Vehicles", "/vehicles", permit.Applicants},
		{"Map", "/map", permit.SignedIn},
		{"Carrier profile", "/profile", permit.SignedIn},
		{"Statements", "/statements", permit.SignedIn},
	}},
	{"Records", []link{
		{"Bridges", "/bridges", permit.OfficeReaders},
		{"Restrictions", "/restrictions", permit.OfficeReaders},
		{"Ratings", "/ratings", permit.OfficeReaders},
		{"Surveys", "/surveys", permit.OfficeReaders},
		{"Obstacles", "/obstacles", permit.Staff},
		{"Precedents", "/precedents", permit.OfficeReaders},
		{"Corridors", "/corridors", permit.OfficeReaders},
		{"Map matches", "/map/matches", permit.OfficeReaders},
		{"Import", "/import", permit.Staff},
	}},
	{"Office", []link{
		{"Dashboard", "/dashboard", permit.OfficeReaders},
		{"Policy", "/policy", permit.OfficeReaders},
		{"Audit", "/audit", permit.OfficeReaders},
		{"Accounts", "/accounts", permit.AccountReaders},
		{"Registrations", "/registrations", permit.AccountReaders},
	}},
}

// menus is the navigation that the person may use.
func (f *frame) menus() []menu {
	var menus []menu
	for _, whole := range navigation {
		own := menu{title: whole.title}
		for _, l := range whole.links {
			if l.shownTo.Includes(f.who) {
				own.links = append(own.links, l)
			}
		}
		if len(own.links) > 0 {
			menus = append(menus, own)
		}
	}
	return menus
}

// section is the path of the link under which the page lies.
func (f *frame) section() string {
	section := ""
	for _, m := range navigation {
		for _, l := range m.links {
			if strings.HasPrefix(f.path+"/", l.path+"/") && len(l.path) > len(section) {
				section = l.path
			}
		}
	}
	return section
}
