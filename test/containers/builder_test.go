//go:build linux

package containers

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testfiles"
)

// makeBuilder stands in for the golang image with this machine's toolchain. Compiling Temporal takes minutes,
// so the image also holds Spanpass's dependencies, compiled, at the paths under which Go's cache knows them.
func makeBuilder(tb testing.TB) {
	repo := testfiles.Repo(tb, ".")
	var env struct{ GOROOT, GOTOOLDIR, GOCACHE, GOMODCACHE, GOFLAGS string }
	testkit.NoError(tb, json.Unmarshal([]byte(run(tb, inFolder(repo, "go", "env", "-json"))), &env))
	importImage(tb, pinned(tb, "Dockerfile", "golang"), func(root *rootFS) {
		root.programs("cp", "mkdir")
		root.matching("/etc/ssl/certs/ca-certificates.crt", env.GOROOT+"/bin/go", env.GOROOT+"/VERSION",
			env.GOROOT+"/go.env", env.GOROOT+"/pkg/include/*", env.GOTOOLDIR+"/*")
		compiled := map[string]bool{}
		for _, dependency := range dependencies(tb, repo) {
			for _, name := range slices.Concat(dependency.GoFiles, dependency.SFiles, dependency.HFiles, dependency.EmbedFiles) {
				root.file(filepath.Join(dependency.Dir, name), filepath.Join(dependency.Dir, name))
			}
			root.matching(dependency.Export)
			compiled[strings.TrimSuffix(filepath.Base(dependency.Export), "-d")] = true
		}
		root.cacheEntries(env.GOCACHE, compiled)
		root.moduleIndex(env.GOMODCACHE)
	}, fmt.Sprintf("ENV PATH=%s/bin:/usr/bin:/bin GOCACHE=%q GOMODCACHE=%q GOFLAGS=%q GOPROXY=off GOTOOLCHAIN=local",
		env.GOROOT, env.GOCACHE, env.GOMODCACHE, env.GOFLAGS))
}

type goPackage struct {
	Dir, Export                         string
	GoFiles, SFiles, HFiles, EmbedFiles []string
}

// dependencies compiles the packages that the binary takes from elsewhere, unless the cache has them.
func dependencies(tb testing.TB, repo string) (packages []goPackage) {
	const foreign = "{{if or .Standard (not .Module.Main)}}{{.ImportPath}}{{end}}"
	paths := strings.Fields(run(tb, inFolder(repo, "go", "list", "-deps", "-f", foreign, "./cmd/spanpass")))
	args := append([]string{"list", "-export", "-json=Dir,Export,GoFiles,SFiles,HFiles,EmbedFiles"}, paths...)
	for list := json.NewDecoder(strings.NewReader(run(tb, inFolder(repo, "go", args...)))); list.More(); {
		var next goPackage
		testkit.NoError(tb, list.Decode(&next))
		packages = append(packages, next)
	}
	return packages
}

// cacheEntries copies the entries that lead to some outputs. Each reads "v1 ACTION OUTPUT SIZE TIME".
func (r *rootFS) cacheEntries(cache string, outputs map[string]bool) {
	found := false
	for _, path := range testkit.Must(filepath.Glob(cache + "/*/*-a")) {
		entry, _ := os.ReadFile(path) // another build may have trimmed it
		if fields := strings.Fields(string(entry)); len(fields) > 2 && outputs[fields[2]] {
			r.text(path, string(entry))
			found = true
		}
	}
	if !found {
		r.Fatalf("%s is not laid out as this test expects, so the image would compile everything", cache)
	}
}

// moduleIndex copies what Go reads to learn which module has a package, and that it need not be downloaded.
func (r *rootFS) moduleIndex(cache string) {
	testkit.NoError(r, filepath.WalkDir(cache, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "@v":
			r.matching(path+"/*.mod", path+"/*.ziphash", path+"/*.info")
		case entry.IsDir() && strings.Contains(entry.Name(), "@"):
			r.folder(path, 0o755, 0)
			r.matching(path + "/go.mod")
		default:
			return nil
		}
		return filepath.SkipDir
	}))
}
