package web

import (
	"net/http"
	"slices"

	"github.com/spanpass/spanpass/internal/permit"
)

// audience is the roles that a route admits.
type audience []permit.Role

// stranger is the role of someone who has not signed in.
const stranger permit.Role = ""

var (
	anyone         = audience{stranger, permit.Carrier, permit.Engineer, permit.Auditor, permit.Administrator}
	signedIn       = audience{permit.Carrier, permit.Engineer, permit.Auditor, permit.Administrator}
	applicants     = audience{permit.Carrier, permit.Engineer, permit.Administrator}
	officeReaders  = audience{permit.Engineer, permit.Auditor, permit.Administrator}
	staff          = audience{permit.Engineer, permit.Administrator}
	accountReaders = audience{permit.Auditor, permit.Administrator}
	administrators = audience{permit.Administrator}
)

func (a audience) includes(who permit.Person) bool { return slices.Contains(a, who.Role) }

const defaultBodyBytes = 1 << 20

type route struct {
	method, path string
	admits       audience
	handle       func(*visit) error
	bodyBytes    int64
}

// get declares a page or a download. Its handler must change nothing.
func get(path string, admits audience, handle func(*visit) error) route {
	return route{method: http.MethodGet, path: path, admits: admits, handle: handle}
}

// post declares where a form is sent.
func post(path string, admits audience, handle func(*visit) error) route {
	return route{method: http.MethodPost, path: path, admits: admits, handle: handle, bodyBytes: defaultBodyBytes}
}

// taking makes room for uploads of so many bytes, beside the form's other fields.
func (r route) taking(bytes int64) route {
	r.bodyBytes += bytes
	return r
}
