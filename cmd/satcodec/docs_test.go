package main

import (
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// TestMain runs the tests in the module's root. They live here so that the command's packages are
// compiled before they build it, and not twice at once.
func TestMain(m *testing.M) {
	if err := os.Chdir("../.."); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

// eachMatch calls f with the first group of each match in the README and the docs.
func eachMatch(t *testing.T, pattern string, f func(page, match string)) {
	found := 0
	for _, page := range append(testkit.Must(filepath.Glob("docs/*.md")), "README.md") {
		for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))), -1) {
			f(page, m[1])
			found++
		}
	}
	testkit.AtLeast(t, found, 1)
}

func squeezed(code string) string { return strings.Join(strings.Fields(code), " ") }

// Each block of Go is a piece of the library, or of an example that the tests run.
func TestDocsShowCodeThatRuns(t *testing.T) {
	var sources strings.Builder
	testkit.OK(t, filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go") {
			sources.WriteString(squeezed(string(testkit.Must(os.ReadFile(path)))))
		}
		return err
	}))
	eachMatch(t, "(?s)```go\n(.*?)```", func(page, code string) {
		if !strings.Contains(sources.String(), squeezed(code)) {
			t.Errorf("%s has code that no Go file has:\n%s", page, code)
		}
	})
}

func TestDocsLinkToFilesThatExist(t *testing.T) {
	eachMatch(t, `\]\(([^):#]+)[#)]`, func(page, target string) {
		testkit.OK(t, testkit.Err(os.Stat(filepath.Join(filepath.Dir(page), target))))
	})
}

// In a console block, a line after $ is run, and … stands for any output.
func TestDocsShowWhatTheCommandPrints(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples are written for a POSIX shell")
	}
	bin := t.TempDir()
	testkit.OK(t, exec.Command("go", "build", "-o", bin, "./cmd/satcodec").Run())
	eachMatch(t, "(?s)```console(\n.*?)```", func(page, block string) {
		for _, step := range strings.Split(block, "\n$ ")[1:] {
			command, want, _ := strings.Cut(step, "\n")
			shell := exec.Command("sh", "-c", command)
			shell.Env = append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
			got, _ := shell.CombinedOutput() // some show a failure
			pattern := strings.ReplaceAll(regexp.QuoteMeta(squeezed(want)), "…", ".*")
			if !regexp.MustCompile("^" + pattern + "$").MatchString(squeezed(string(got))) {
				t.Errorf("%s: %s printed\n%s", page, command, got)
			}
		}
	})
}
