package embedded

import (
	"context"
	"crypto/tls"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"

	"github.com/jackc/pgx/v5"
	"go.temporal.io/server/common/config"
	"go.temporal.io/server/common/persistence/sql/sqlplugin/postgresql"
	"go.temporal.io/server/tools/common/schema"
	sqltool "go.temporal.io/server/tools/sql"
)

// postgresShards can never change for a database that exists.
const postgresShards = 16

// StartTemporalOnPostgres starts a server on a PostgreSQL database, and creates or migrates its schema.
// The caller must hold the database's lock, from LockPostgres.
// With a TLS configuration, which must demand clients' certificates, it may listen beyond loopback.
func StartTemporalOnPostgres(
	ctx context.Context, database url.URL, listen netip.AddrPort, clients *tls.Config, log *slog.Logger,
) (*Temporal, error) {
	security, err := newTemporalTLS()
	if err != nil {
		return nil, err
	}
	security.frontend = nil
	if clients != nil {
		security.admit(clients)
	}
	persistence, err := preparePostgres(ctx, database, log)
	if err != nil {
		return nil, fmt.Errorf("prepare Temporal's database: %w", err)
	}
	return startTemporal(persistence, listen, security, log)
}

func preparePostgres(ctx context.Context, database url.URL, log *slog.Logger) (config.Persistence, error) {
	session, err := pgx.Connect(ctx, database.String())
	if err != nil {
		return config.Persistence{}, err
	}
	defer session.Close(ctx)
	account := session.Config()
	main := postgresStore(account, database, account.Database)
	visibility := postgresStore(account, database, account.Database+"_visibility")
	persistence := config.Persistence{
		DefaultStore: storeName, VisibilityStore: visibilityName, NumHistoryShards: postgresShards,
		DataStores: map[string]config.DataStore{storeName: {SQL: main}, visibilityName: {SQL: visibility}},
	}
	err = session.QueryRow(ctx, "SELECT true FROM pg_database WHERE datname = $1", visibility.DatabaseName).Scan(new(bool))
	if errors.Is(err, sql.ErrNoRows) {
		_, err = session.Exec(ctx, "CREATE DATABASE "+pgx.Identifier{visibility.DatabaseName}.Sanitize())
	}
	if err != nil {
		return persistence, fmt.Errorf("create the database %s: %w", visibility.DatabaseName, err)
	}
	if err := errors.Join(migrate(main, "postgresql/v12/temporal", log),
		migrate(visibility, "postgresql/v12/visibility", log)); err != nil {
		return persistence, err
	}
	return persistence, createNamespace(main)
}

func postgresStore(account *pgx.ConnConfig, database url.URL, name string) *config.SQL {
	// Temporal would turn TLS off, where PostgreSQL's own clients try it.
	attributes := map[string]string{"sslmode": "prefer"}
	for key, values := range database.Query() {
		attributes[key] = strings.Join(values, ",")
	}
	return &config.SQL{
		PluginName: postgresql.PluginNamePGX, DatabaseName: name, User: account.User, Password: account.Password,
		ConnectProtocol: "tcp", ConnectAddr: net.JoinHostPort(account.Host, fmt.Sprint(account.Port)),
		ConnectAttributes: attributes,
		MaxConns:          8, MaxIdleConns: 8,
	}
}

// migrate applies the schema changes that a database lacks. It can be run again after a crash.
func migrate(store *config.SQL, schemaName string, log *slog.Logger) error {
	quiet := temporalLog{log: log, serving: new(atomic.Bool)}
	connection, err := sqltool.NewConnection(store, quiet)
	if err != nil {
		return err
	}
	defer connection.Close()
	if _, err := connection.ReadSchemaVersion(); err != nil {
		if err := schema.NewSetupSchemaTask(connection, &schema.SetupConfig{InitialVersion: "0.0"}, quiet).Run(); err != nil {
			return err
		}
	}
	return schema.NewUpdateSchemaTask(connection, &schema.UpdateConfig{SchemaName: schemaName}, quiet).Run()
}
