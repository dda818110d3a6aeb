package audit_test

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spanpass/spanpass/internal/audit/bundle"
	"github.com/spanpass/spanpass/internal/audit/verify"
	"github.com/spanpass/spanpass/internal/signing"
	"github.com/spanpass/spanpass/internal/testkit"
	"github.com/spanpass/spanpass/internal/testkit/testserver"
)

const firstKey = fixtures + "/first-key.pem"

func holding(lines []string, part string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, part) })
}

// unverified runs the binary on a bundle, and fails the test unless it ends with a status and names a problem.
func unverified(t *testing.T, path string, status int, problem string, more ...string) {
	t.Helper()
	result := testserver.Run(t, append([]string{"audit", "verify", path, "--json"}, more...)...)
	v := decode[verify.Verification](t, result.Stdout)
	if result.Status != status || v.Verified || !holding(v.Problems, problem) {
		t.Errorf("status %d with %q, want status %d with %q", result.Status, v.Problems, status, problem)
	}
}

var tamperings = map[string]func(files contents, name string){
	"removed":  func(files contents, name string) { delete(files, name) },
	"emptied":  func(files contents, name string) { files[name] = nil },
	"extended": func(files contents, name string) { files[name] = append(bytes.Clone(files[name]), '\n') },
	"renamed":  func(files contents, name string) { files["x/"+name] = files[name]; delete(files, name) },
	"changed": func(files contents, name string) {
		files[name] = bytes.Clone(files[name])
		files[name][len(files[name])/2] ^= 1
	},
}

func TestEachTamperedFileIsNamed(t *testing.T) {
	t.Parallel()
	for _, life := range []string{"ruled", "yaml", "rechecked", "in-review", "unreadable"} {
		original := fixture(t, life)
		for _, name := range original.named("") {
			for how, tamper := range tamperings {
				files := maps.Clone(original)
				tamper(files, name)
				v := check(t, files.zip())
				if v.Verified || v.Integrity.Result != verify.Failed || !holding(v.Problems, name+": ") {
					t.Errorf("%s with %s %s: %q", life, name, how, v.Problems)
				}
				if life == "ruled" && (how == "changed" || how == "removed") {
					unverified(t, save(t, "tampered.zip", files.zip()), 1, name+": ")
				}
			}
		}
	}
}

func TestEveryByteOfTheManifestCounts(t *testing.T) {
	t.Parallel()
	files := fixture(t, "unreadable")
	original := files[bundle.ManifestFile]
	for i := range original {
		for _, bit := range []byte{1, 32} {
			files[bundle.ManifestFile] = bytes.Clone(original)
			files[bundle.ManifestFile][i] ^= bit
			if v := check(t, files.zip()); !holding(v.Problems, "manifest.json: ") {
				t.Fatalf("byte %d: %q", i, v.Problems)
			}
		}
	}
}

func TestAddedFilesAreNamed(t *testing.T) {
	t.Parallel()
	files := fixture(t, "denied")
	files["cases/"] = nil
	verified(t, save(t, "repacked.zip", files.zip()))
	files["../note\nVerified."] = []byte("{}")
	unverified(t, save(t, "added.zip", files.zip()), 1, `"../note\nVerified.": it was added`)

	twice := withEntries(t, func(writer *zip.Writer) { testkit.Must(writer.Create(bundle.DecisionFile)) })
	unverified(t, twice, 1, "decision.json: the zip holds it twice")
}

// withEntries saves a bundle with more entries after its own.
func withEntries(t *testing.T, add func(*zip.Writer)) string {
	var packed bytes.Buffer
	writer, files := zip.NewWriter(&packed), fixture(t, "denied")
	for name, data := range files {
		testkit.Must(testkit.Must(writer.Create(name)).Write(data))
	}
	add(writer)
	testkit.Must(0, writer.Close())
	return save(t, "more.zip", packed.Bytes())
}

func TestBrokenAndOversizedZipsAreRefused(t *testing.T) {
	t.Parallel()
	whole := testkit.Must(os.ReadFile(fixtures + "/bundles/denied.zip"))
	sparse := save(t, "sparse.zip", whole)
	testkit.Must(0, os.Truncate(sparse, bundle.MaxBytes+1))
	claiming := func(count int, size uint64) string {
		return withEntries(t, func(writer *zip.Writer) {
			for i := range count {
				testkit.Must(writer.CreateRaw(&zip.FileHeader{
					Name: fmt.Sprint("bomb-", i), Method: zip.Deflate, UncompressedSize64: size,
				}))
			}
		})
	}
	for path, problem := range map[string]string{
		save(t, "empty.zip", nil):                "not a zip file",
		save(t, "text.zip", []byte("a permit")):  "not a zip file",
		save(t, "cut.zip", whole[:len(whole)/2]): "not a zip file, or a broken one",
		t.TempDir():                              "is not a file",
		t.TempDir() + "/absent.zip":              "no such file",
		sparse:                                   "at most 512 MiB",
		claiming(1, 1<<40):                       "bomb-0 is too large",
		claiming(20, 250<<20):                    "unpacks to at most 4 GiB",
		claiming(50_001, 0):                      "at most 50000 files",
		claiming(100_000, 0):                     "at most 50000 files",
	} {
		unverified(t, path, 2, problem)
	}
}

func TestAFileThatOutgrowsItsHeaderIsNotUnpacked(t *testing.T) {
	t.Parallel()
	var bomb, packed bytes.Buffer
	bombWriter := zip.NewWriter(&bomb)
	testkit.Must(testkit.Must(bombWriter.Create("zeros")).Write(make([]byte, 8<<20)))
	testkit.Must(0, bombWriter.Close())
	zeros := testkit.Must(zip.NewReader(bytes.NewReader(bomb.Bytes()), int64(bomb.Len()))).File[0]

	writer := zip.NewWriter(&packed)
	for name, data := range fixture(t, "denied") {
		if name == bundle.EventsFile {
			zeros.Name, zeros.UncompressedSize64 = name, uint64(len(data))
			testkit.Must(0, writer.Copy(zeros))
		} else {
			testkit.Must(testkit.Must(writer.Create(name)).Write(data))
		}
	}
	testkit.Must(0, writer.Close())
	unverified(t, save(t, "liar.zip", packed.Bytes()), 1, "events.json: it is damaged")
}

func TestKeyFiles(t *testing.T) {
	t.Parallel()
	path := fixtures + "/bundles/denied.zip"
	keys := decode[signing.Lineage](t, string(fixture(t, "denied")[bundle.KeysFile]))
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(string(testkit.Must(keys.PEM())), "\n", "\r\n"),
		string(testkit.Must(keys[1:].PEM())),
		base64.StdEncoding.EncodeToString(keys[1].PublicKey),
		fmt.Sprintf("%X\n", keys[1].PublicKey),
		"# The office\n " + string(signing.Fingerprint(keys[0].PublicKey)),
	} {
		v := verified(t, path, "--key", save(t, "key", []byte(text)))
		if !v.KeyTrusted || v.Fingerprint != signing.Fingerprint(keys[1].PublicKey) {
			t.Errorf("%s: %+v", text, v)
		}
	}
	unverified(t, path, 1, "not the key that you gave", "--key", save(t, "key", testkit.Must(newSigner().Keys.PEM())))
	for _, key := range []string{
		"", t.TempDir() + "/absent", save(t, "empty", nil), save(t, "words", []byte("a key")),
		save(t, "cut", testkit.Must(keys.PEM())[:150]),
	} {
		result := testserver.Run(t, "audit", "verify", path, "--key", key)
		if result.Status != 2 || !strings.Contains(result.Stderr, "--key") {
			t.Errorf("%q: %+v", key, result)
		}
	}
}

// FuzzBundle also holds that no change to the zip's bytes can alter a file and still verify.
func FuzzBundle(f *testing.F) {
	var originals []contents
	for _, name := range []string{"unreadable", "rejected", "yaml"} {
		originals = append(originals, fixture(f, name))
		f.Add(testkit.Must(os.ReadFile(fixtures + "/bundles/" + name + ".zip")))
		f.Add(fixture(f, name).zip())
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		b, err := bundle.Open(bytes.NewReader(packed), int64(len(packed)))
		if err != nil || !testkit.Must(verify.Bundle(t.Context(), b, verify.Options{Workflows: today})).Verified {
			return
		}
		if !slices.ContainsFunc(originals, func(files contents) bool {
			return !slices.ContainsFunc(files.named(""), func(name string) bool {
				data, _ := b.Read(name)
				return name != bundle.ManifestFile && !bytes.Equal(data, files[name])
			})
		}) {
			t.Error("a bundle that the office did not make is verified")
		}
	})
}
