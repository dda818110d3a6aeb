package web

import (
	"io"
	"net/http"
	"strconv"
	"time"
)

// heartbeat keeps proxies from closing a quiet stream.
const heartbeat = 25 * time.Second

// streamChanges tells a page that it should look again. It says no more than that,
// so that what a person sees is always decided by the page's own handler.
func (v *visit) streamChanges() error {
	id := v.form.get("id")
	events, err := v.Office.Watch(v.ctx, v.who, id)
	if err != nil {
		return err
	}
	const changed, nothing = "data: changed\n\n", ":\n\n"
	// Something may have happened between the page and its stream.
	message := changed
	if id != "" {
		dossier, err := v.Office.Dossier(v.ctx, v.who, id)
		if err != nil {
			return err
		}
		if v.form.get("after") == strconv.Itoa(len(dossier.Events)) {
			message = nothing
		}
	}
	v.w.Header().Set("Content-Type", "text/event-stream")
	v.w.Header().Set("X-Accel-Buffering", "no")
	for v.signal(message) {
		select {
		case <-events:
			message = changed
			for range len(events) {
				<-events
			}
		case <-time.After(heartbeat):
			message = nothing
		case <-v.ctx.Done():
			return nil
		}
	}
	return nil
}

// signal reports false once the reader has gone, or is no longer who opened the stream.
func (v *visit) signal(message string) bool {
	if who, err := v.identify(); err != nil || who != v.who {
		return false
	}
	_, err := io.WriteString(v.w, message)
	return err == nil && http.NewResponseController(v.w).Flush() == nil
}
