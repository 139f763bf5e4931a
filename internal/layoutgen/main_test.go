package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/satcodec/satcodec/internal/testkit"
)

func TestCommittedCodeIsCurrent(t *testing.T) {
	paths := testkit.Must(filepath.Glob("../../*/" + output))
	testkit.Equal(t, len(paths) > 0, true)
	for _, path := range paths {
		testkit.Equal(t, string(testkit.Must(os.ReadFile(path))), string(testkit.Must(generate(filepath.Dir(path)))))
	}
}

func TestMistakesNameFileAndLine(t *testing.T) {
	for source, want := range map[string]string{
		"record 2\ntype T struct{ A uint16 `bits:\"12\"` }":     "T has 12 bits, but its 2 bytes hold 16",
		"record 1\ntype T struct{ A uint8 `bits:\"9\"` }":       "cannot have 9 bits",
		"record 1\ntype T struct{ A uint8 `unit:\"furlong\"` }": "unknown unit",
		"record 1\ntype T struct{ A string }":                   "has no layout",
		"record 1\ntype T struct{ A []uint8 }":                  "has no layout",
		"record 2\ntype T struct{ A, B uint8 }":                 "one field a line",
		"record 9\ntype T struct{ A bool; B int64 }":            "byte boundary",
		"record 1\ntype T struct{ A satcodec.Text }":            "want the tag",
		"record\ntype T struct{}":                               "BYTES",
		"linear Volts x 0\ntype T uint8":                        "not both numbers",
		"linear Furlongs 1 0\ntype T uint8":                     "not named for a unit",
		"linear Volts 1 0\ntype T float32":                      "only an integer",
	} {
		dir := t.TempDir()
		testkit.OK(t, os.WriteFile(filepath.Join(dir, "p.go"), []byte("package p\n\n//satcodec:"+source+"\n"), 0o600))
		_, err := generate(dir)
		if err == nil {
			t.Fatalf("no error for %s", source)
		}
		testkit.Contains(t, err.Error(), "p.go:4: ", want)
	}
}
