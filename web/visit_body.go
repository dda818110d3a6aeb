package web

import (
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

// maxParts leaves room for three fields on each of a thousand axles, which the standard library's limit does not.
const maxParts = 4000

func (v *visit) readBody(limit int64) error {
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, limit)
	v.form, v.files = newForm(url.Values{}), map[string][]input.File{}
	parts, err := v.r.MultipartReader()
	if errors.Is(err, http.ErrNotMultipart) {
		err = v.r.ParseForm()
		v.form = newForm(v.r.PostForm)
	} else if err == nil {
		err = v.readParts(parts)
	}
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		return permit.Refuse(permit.Invalid, "this form takes at most %d MiB. Go back and send less",
			max(1, (limit-defaultBodyBytes)>>20))
	case err != nil:
		return permit.Refuse(permit.Invalid, "the form could not be read: %v", err)
	}
	return nil
}

func (v *visit) readParts(parts *multipart.Reader) error {
	for range maxParts {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a body that was cut short
			return nil
		}
		if err != nil {
			return err
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		if name := part.FormName(); part.FileName() == "" {
			v.form.values.Add(name, string(data))
		} else {
			v.files[name] = append(v.files[name], input.File{Name: part.FileName(), Data: data})
		}
	}
	return errors.New("it has too many fields")
}

// file is the first upload of a field. What its reader ignores is shown beside the field.
func (v *visit) file(name string) (input.File, bool) {
	if len(v.files[name]) == 0 {
		return input.File{}, false
	}
	file := v.files[name][0]
	file.Warn = func(warning string) { v.form.ignored.Add(name, warning) }
	return file, true
}
