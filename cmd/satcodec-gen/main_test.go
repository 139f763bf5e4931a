package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestCommittedCodeIsCurrent(t *testing.T) {
	paths := testkit.Must(filepath.Glob("../../*/" + output))
	paths = append(paths, "../../internal/test/stranger/"+output)
	testkit.Equal(t, len(paths), 6)
	for _, path := range paths {
		testkit.Equal(t, string(testkit.Must(os.ReadFile(path))), string(testkit.Must(generate(filepath.Dir(path), ""))))
	}
}

func TestMistakesNameFileAndLine(t *testing.T) {
	for source, want := range map[string]string{
		"record 2\ntype T struct{ A uint16 'bits:\"12\"' }":                         "4: T has 12 bits, but its 2 bytes hold 16",
		"record 1\ntype T struct{ A uint8 'bits:\"9\"' }":                           "4: A: uint8 cannot have 9 bits",
		"record 1\ntype T struct{ A uint8 'order:\"little\"' }":                     "4: unknown tag order",
		"record 1\ntype T struct{ A uint8 'endian:\"middle\"' }":                    "4: A: endian is",
		"record 1\ntype T struct{ A uint8 'bits:8' }":                               "4: malformed tag",
		"record 1\ntype T struct{ A uint8 'json:\"a\"' }":                           "4: JSON has the Go names",
		"record 1\ntype T struct{ A uint8 'bytes:\"1\"' }":                          "4: A: the tag bytes",
		"record 1\ntype T struct{ A bool; B uint8 'bits:\"7\" endian:\"little\"' }": "4: B shares a byte",
		"record 1\ntype T struct{ A string }":                                       "4: A: type string has no layout",
		"record 8\ntype T struct{ A int }":                                          "4: A: type int has no layout",
		"record 1\ntype T struct{ A []uint8 }":                                      "4: A: a slice has no layout",
		"record 1\ntype T struct{ A [n]uint8 }":                                     "4: A: want a number",
		"record 1\ntype T struct{ a uint8 }":                                        "4: a is not exported",
		"record 1\ntype T struct{ uint8 }":                                          "4: only a struct",
		"record 1\ntype T struct{ A [1]T }":                                         "4: T contains itself",
		"record 2\ntype T struct{ A bool; B satcodec.Text 'bytes:\"1\"' }":          "4: B: it must start on a byte boundary",
		"record 1\ntype T struct{ A satcodec.Text }":                                "4: A: want the tag",
		"record 0\ntype T struct{ A, B satcodec.Text 'bytes:\"rest\"' }":            "4: B: only one field",
		"record 0\ntype T struct{ H csp.Header 'header:\"csp\"' }":                  "4: T: the tag header needs",
		"record 1\ntype T struct{ A byte; H csp.Header 'header:\"csp\"' }":          "4: a header must be the first",
		"record 0\ntype T struct{}\nconst tSize = 1":                                "4: T: the generated code needs the name tSize",
		"record 0\n//satcodec:framed none\ntype T struct{}":                         "5: T: the package has no variable none",
		"framed f\ntype T struct{}":                                                 "4: T: the directive framed needs record",
		"record\ntype T struct{}":                                                   "3: //satcodec:record: want //satcodec:record BYTES",
		"recrod 1\ntype T struct{}":                                                 "3: //satcodec:recrod 1: unknown directive",
		"record 1\n\ntype T struct{}":                                               "3: //satcodec:record 1 must stand right above a type",
		"enum\n// satcodec:bits 3\ntype T uint8":                                    "4: a directive has no space",
		"enum\ntype T uint8":                                                        "4: T: the enum has no constants",
		"linear Volts x 0\ntype T uint8":                                            "4: T: x and 0 are not both numbers",
		"linear Volts 1e-30 1\ntype T uint8":                                        "4: T: 1e-30 and 1 need more than 18 digits",
		"linear Furlongs 1 0\ntype T uint8":                                         "4: T: Furlongs is not named for a unit",
		"linear Volts 1 0\ntype T float32":                                          "4: T: only an integer",
		"linear Volts 1 0\ntype T uint64":                                           "4: T: an equation takes counts of at most 63 bits",
		"curve Volts none\ntype T uint8":                                            "4: T: the package has no variable none",
	} {
		dir := t.TempDir()
		source = "package p\n\n//satcodec:" + strings.ReplaceAll(source, "'", "`") + "\n"
		testkit.OK(t, os.WriteFile(filepath.Join(dir, "p.go"), []byte(source), 0o600))
		_, err := generate(dir, "")
		testkit.Contains(t, fmt.Sprint(err), "p.go:"+want)
	}
}
