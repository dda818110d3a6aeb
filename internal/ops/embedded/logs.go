package embedded

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"sync/atomic"

	"go.temporal.io/server/common/log/tag"
)

// natsLog passes on what an operator must know, and keeps the first fatal error for the caller.
type natsLog struct {
	log   *slog.Logger
	fatal chan error
}

func (l natsLog) Noticef(format string, args ...any) { l.log.Debug(fmt.Sprintf(format, args...)) }
func (l natsLog) Warnf(format string, args ...any)   { l.log.Debug(fmt.Sprintf(format, args...)) }
func (l natsLog) Errorf(format string, args ...any)  { l.log.Error(fmt.Sprintf(format, args...)) }
func (natsLog) Debugf(string, ...any)                {}
func (natsLog) Tracef(string, ...any)                {}

func (l natsLog) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, args...):
	default:
		l.Errorf(format, args...)
	}
}

// temporalLog passes on Temporal's errors while it serves. Its parts report each other's absence as they start and stop.
type temporalLog struct {
	log     *slog.Logger
	serving *atomic.Bool
}

func (temporalLog) Debug(string, ...tag.Tag) {}
func (temporalLog) Info(string, ...tag.Tag)  {}

func (l temporalLog) Warn(message string, tags ...tag.Tag) { l.write(slog.LevelDebug, message, tags) }

func (l temporalLog) Error(message string, tags ...tag.Tag) {
	level := slog.LevelDebug
	if l.serving.Load() && !slices.ContainsFunc(tags, shardOpening) {
		level = slog.LevelWarn
	}
	l.write(level, message, tags)
}

// shardOpening spots what each queue reports once, harmlessly, when a shard is first used.
func shardOpening(t tag.Tag) bool {
	return t.Key() == "error" && fmt.Sprint(t.Value()) == "shard status unknown"
}

func (l temporalLog) DPanic(message string, tags ...tag.Tag) { l.write(slog.LevelError, message, tags) }

func (l temporalLog) Panic(message string, tags ...tag.Tag) {
	l.write(slog.LevelError, message, tags)
	panic(message)
}

// Fatal must not return: Temporal goes on with nil values if it does.
func (l temporalLog) Fatal(message string, tags ...tag.Tag) {
	l.write(slog.LevelError, message, tags)
	os.Exit(1)
}

func (l temporalLog) write(level slog.Level, message string, tags []tag.Tag) {
	if !l.log.Enabled(context.Background(), level) {
		return
	}
	attributes := make([]slog.Attr, len(tags))
	for i, t := range tags {
		attributes[i] = slog.Any(t.Key(), t.Value())
	}
	l.log.LogAttrs(context.Background(), level, message, attributes...)
}
