package embedded

import (
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"go.temporal.io/server/common/config"
	sqliteplugin "go.temporal.io/server/common/persistence/sql/sqlplugin/sqlite"
	"go.temporal.io/server/schema/sqlite"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/spanpass/spanpass/internal/datadir"
)

// TemporalSchema is the version of the SQLite schemas that this build creates and reads.
const TemporalSchema = sqlite.Version + "/" + sqlite.VisibilityVersion

// retention only has to outlast an outage of the archiver, which copies every history.
const retention = 7 * 24 * time.Hour

func prepareSQLite(dir string) (config.Persistence, error) {
	path := filepath.Join(dir, "temporal.db")
	_, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		err = createSQLite(path)
	}
	store := sqliteFile(path, map[string]string{"mode": "rw", "journal_mode": "wal", "synchronous": "full"})
	return config.Persistence{
		DefaultStore: storeName, VisibilityStore: storeName, NumHistoryShards: 1,
		DataStores: map[string]config.DataStore{storeName: {SQL: store}},
	}, err
}

func sqliteFile(path string, attributes map[string]string) *config.SQL {
	// The name goes into a URI, where "?", "#" and "%" would mean something.
	name := (&url.URL{Path: path}).EscapedPath()
	return &config.SQL{PluginName: sqliteplugin.PluginName, DatabaseName: name, ConnectAttributes: attributes}
}

// createSQLite builds the database under another name, because Temporal's set-up is not atomic.
func createSQLite(path string) error {
	draft := path + ".new"
	if err := os.RemoveAll(draft); err != nil {
		return err
	}
	store := sqliteFile(draft, map[string]string{"mode": "rwc", "journal_mode": "memory", "synchronous": "off"})
	namespace, err := sqlite.NewNamespaceConfig(clusterName, Namespace, false, nil)
	if err != nil {
		return err
	}
	namespace.Detail.Config.Retention = durationpb.New(retention)
	if err := sqlite.SetupSchema(store); err != nil {
		return err
	}
	if err := sqlite.CreateNamespaces(store, namespace); err != nil {
		return err
	}
	content, err := os.ReadFile(draft)
	if err != nil {
		return err
	}
	return errors.Join(datadir.WriteFile(path, content), os.Remove(draft))
}
