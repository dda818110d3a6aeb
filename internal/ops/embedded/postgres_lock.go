package embedded

import (
	"context"
	"errors"
	"log/slog"
	"net/url"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

const (
	// serverLock is the advisory lock of the one server that may run on a database.
	serverLock = 0x5350414e

	// A holder that is cut off gives up after lockBeat and lockTimeout together, which is before PostgreSQL
	// ends its silent session and so frees the lock for another.
	lockBeat    = time.Second
	lockTimeout = 10 * time.Second
	lockLease   = "15s"
)

// LockPostgres waits until PostgreSQL answers and no other server runs on the database, and takes its lock.
// If the lock is lost before release is called, it calls lost, which must stop the server at once.
func LockPostgres(ctx context.Context, database url.URL, log *slog.Logger, lost func(error)) (release func(), err error) {
	settings, err := pgx.ParseConfig(database.String())
	if err != nil {
		return nil, err
	}
	holder, err := awaitLock(ctx, settings, log)
	if err != nil {
		return nil, err
	}
	holding, letGo := context.WithCancel(context.WithoutCancel(ctx))
	released := make(chan struct{})
	go func() {
		defer close(released)
		defer holder.Close(holding)
		if err := holdLock(holding, holder); holding.Err() == nil {
			lost(err)
		}
	}()
	return func() { letGo(); <-released }, nil
}

var errLocked = errors.New("another server runs on this database; this one takes over when it ends")

func awaitLock(ctx context.Context, settings *pgx.ConnConfig, log *slog.Logger) (*pgx.Conn, error) {
	for reported := ""; ; {
		holder, err := tryLock(ctx, settings)
		if err == nil || refusedForGood(err) {
			return holder, err
		}
		if err.Error() != reported {
			reported = err.Error()
			log.Warn("waiting for the database", "cause", err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(lockBeat):
		}
	}
}

func tryLock(ctx context.Context, settings *pgx.ConnConfig) (*pgx.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, lockTimeout)
	defer cancel()
	holder, err := pgx.ConnectConfig(ctx, settings)
	if err != nil {
		return nil, err
	}
	// PostgreSQL before 14 lacks the setting, and keeps a silent session until TCP gives it up.
	_, err = holder.Exec(ctx,
		"SELECT set_config(name, $1, false) FROM pg_settings WHERE name = 'idle_session_timeout'", lockLease)
	locked := false
	if err == nil {
		err = holder.QueryRow(ctx, "SELECT pg_try_advisory_lock($1)", serverLock).Scan(&locked)
	}
	if err == nil && !locked {
		err = errLocked
	}
	if err != nil {
		_ = holder.Close(ctx) // the first error says more
		return nil, err
	}
	return holder, nil
}

// refusedForGood spots a wrong user, password or database, which no waiting will mend.
func refusedForGood(err error) bool {
	const badAuthorization, noSuchDatabase = "28", "3D000"
	refusal, ok := errors.AsType[*pgconn.PgError](err)
	return ok && (strings.HasPrefix(refusal.Code, badAuthorization) || refusal.Code == noSuchDatabase)
}

// holdLock keeps the session alive, and returns once it may have ended, since the lock ends with it.
func holdLock(ctx context.Context, holder *pgx.Conn) error {
	for ctx.Err() == nil {
		// Nothing is ever notified. Unlike a sleep, this wait ends the moment that the connection does.
		beat, cancel := context.WithTimeout(ctx, lockBeat)
		err := holder.PgConn().WaitForNotification(beat)
		cancel()
		if holder.IsClosed() {
			return err
		}
		limited, cancel := context.WithTimeout(ctx, lockTimeout)
		err = holder.Ping(limited)
		if cancel(); err != nil {
			return err
		}
	}
	return ctx.Err()
}
