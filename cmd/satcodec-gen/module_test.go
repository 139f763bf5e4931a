package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// newModule returns the folder of a user's module, which depends on this checkout.
func newModule(t *testing.T) string {
	dir, root := t.TempDir(), testkit.Must(filepath.Abs("../.."))
	own := string(testkit.Must(os.ReadFile(filepath.Join(root, "go.mod"))))
	users := strings.Replace(own, module, "example.com/user", 1)
	users += fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root)
	write(t, dir, "go.mod", users)
	write(t, dir, "go.sum", string(testkit.Must(os.ReadFile(filepath.Join(root, "go.sum")))))
	return dir
}

// write makes a file and its folder. In the text, ' stands for a backquote.
func write(t testkit.T, dir, name, text string) {
	path := filepath.Join(dir, name)
	testkit.OK(t, os.MkdirAll(filepath.Dir(path), 0o700))
	testkit.OK(t, os.WriteFile(path, []byte(strings.ReplaceAll(text, "'", "`")), 0o600))
}

// goRun runs the program in a folder, and returns what it prints.
func goRun(t testkit.T, dir string) string {
	t.Helper()
	command := exec.Command("go", "run", ".")
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("go run: %v\n%s", err, out)
	}
	return string(out)
}
