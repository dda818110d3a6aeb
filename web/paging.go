package web

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"
)

const pageSize = 50

// paging says where a page lies in a list. An address is empty at the list's end.
type paging struct{ summary, first, previous, next string }

type tab struct{ name, label, path string }

// pageOf cuts from a list the page that the query's "page" asks for, or else the nearest.
func pageOf[T any](v *visit, all []T) ([]T, paging) { return pageOfSize(v, all, pageSize) }

func pageOfSize[T any](v *visit, all []T, size int) ([]T, paging) {
	last := max(1, (len(all)+size-1)/size)
	number, _ := strconv.Atoi(v.r.URL.Query().Get("page")) // what is no number is the first page
	number = min(max(number, 1), last)
	from, to := (number-1)*size, min(number*size, len(all))
	p := paging{summary: fmt.Sprintf("%s to %s of %s", count(from+1), count(to), count(len(all)))}
	if number > 1 {
		p.previous = v.hereWith("page", strconv.Itoa(number-1))
	}
	if number < last {
		p.next = v.hereWith("page", strconv.Itoa(number+1))
	}
	return all[from:to], p
}

// hereWith is this page's address with one parameter changed, or left out if the value is empty.
func (v *visit) hereWith(name, value string) string {
	query := v.r.URL.Query()
	query.Set(name, value)
	if value == "" {
		query.Del(name)
	}
	return (&url.URL{Path: cmp.Or(v.home, v.r.URL.Path), RawQuery: query.Encode()}).String()
}

func withQuery(path, name, value string) string {
	return path + "?" + url.Values{name: {value}}.Encode()
}

func applicationPath(id string) string { return "/applications/" + url.PathEscape(id) }

// bridgePath takes the key as a parameter, since a structure number may hold slashes and dots.
func bridgePath(key string) string { return withQuery("/bridges/record", "key", key) }
