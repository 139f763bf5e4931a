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
	testMistakes(t, map[string]string{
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
		"record 1\ntype T struct{ A [n]uint8 }":                                     "4: A: undefined array length n",
		"record 1\ntype T struct{ a uint8 }":                                        "4: a is not exported",
		"record 1\ntype T struct{ uint8 }":                                          "4: only a struct",
		"record 1\ntype T struct{ A [1]T }":                                         "4: T: invalid recursive type",
		"record 2\ntype T struct{ A bool; B satcodec.Text 'bytes:\"1\"' }":          "4: B: it must start on a byte boundary",
		"record 1\ntype T struct{ A satcodec.Text }":                                "4: A: want the tag",
		"record 0\ntype T struct{ A, B satcodec.Text 'bytes:\"rest\"' }":            "4: B: only one field",
		"record 0\ntype T struct{ H csp.Header 'header:\"csp\"' }":                  "4: T: the tag header needs",
		"record 1\ntype T struct{ A byte; H csp.Header 'header:\"csp\"' }":          "4: a header must be the first",
		"record 0\ntype T struct{}\nconst tSize = 1":                                "4: T: the generated code would not compile: tSize redeclared",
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
		"linear Volts 1 0\ntype T bool":                                             "4: T: only an integer",
		"linear Volts 1 0\ntype T uint64":                                           "4: T: an equation takes counts of at most 63 bits",
		"curve Volts v\ntype T uint8\nvar v int":                                    "4: T: the generated code would not compile: v.Value undefined",
		"curve Volts v\ntype T float32\nvar v satcodec.Equation":                    "4: T: the generated code would not compile: cannot use v",
		"linear Volts 1 0\n//satcodec:bits 8\ntype T float32":                       "5: T: float32 cannot have 8 bits",
		"bits 4\ntype T [2]uint8":                                                   "4: T: the directive bits is for a number",
		"record 1\ntype T uint8":                                                    "4: T: the directive record is for a struct",
		"endian middle\ntype T struct{}":                                            "3: //satcodec:endian middle: want",
		"record 8\ntype T struct{ A time.Duration }":                                "4: A: type time.Duration has no layout",
		"record 8\ntype T struct{ A D }\ntype D time.Month":                         "4: A: type time.Month has no layout",
		"record 1\ntype T struct{ A N 'bytes:\"1\"' }\ntype N satcodec.Text":        "4: A: want satcodec.Text itself",
		"record 1\ntype T struct{ A missing.T }":                                    "4: A: could not import example.com/user/missing",
		"record 1\ntype T struct{ A Typo }":                                         "4: A: undefined: Typo",
		"record 0\ntype T struct{ A [0]uint8 }":                                     "4: A: want an array of 1 to",
		"record 0\ntype T struct{ A struct{ H csp.Header 'header:\"csp\"' } }":      "4: a header must be the first field",
		"record 0\ntype T struct{}\nvar layout int":                                 "5: the generated code imports",
		"enum\ntype T uint8\nconst A T = 1\nconst B = A + typo":                     "6: B: undefined: typo",
		"curve Volts none\ntype T uint8":                                            "4: T: the package has no variable none",
	})
}

// testMistakes has the generator refuse each source, which starts with a directive on line 3.
func testMistakes(t *testing.T, errorsBySource map[string]string) {
	const imports = `import ("time"; "example.com/user/missing"; "` + module + `"; "` + module + `/ccsds"; "` + module + `/csp")`
	root := newModule(t)
	for source, want := range errorsBySource {
		t.Run(want, func(t *testing.T) {
			testkit.InSweep(t, 3)
			t.Parallel()
			dir := testkit.Must(os.MkdirTemp(root, "p"))
			write(t, dir, "p.go", "package p; "+imports+"\n\n//satcodec:"+source+"\n")
			write(t, dir, output, "what was there")
			testkit.Contains(t, fmt.Sprint(run(dir, "")), "p.go:"+want)
			testkit.Equal(t, string(testkit.Must(os.ReadFile(filepath.Join(dir, output)))), "what was there")
		})
	}
}

// The program is in testdata/user. It uses methods that have yet to be generated.
func TestAUsersModule(t *testing.T) {
	dir := newModule(t)
	testkit.OK(t, os.CopyFS(dir, os.DirFS("testdata/user")))
	write(t, dir, output, "package main\n\nfunc (Gone) Stale() {}\n\nconst derivedSize = 99\n")
	testkit.OK(t, run(dir, "mine"))
	printed := map[string]string{}
	for _, line := range strings.Split(goRun(t, dir), "\n") {
		name, rest, _ := strings.Cut(line, ": ")
		printed[name] = rest
	}
	for name, want := range map[string]string{
		"Shadowing":     `010203 [Common.Temperature 1 Voltage 2 Temperature 3] {"Common.Temperature":1,"Voltage":2,"Temperature":3}`,
		"BehindAMethod": `07 [Type 7] {"Type":7}`,
		"Spares":        `61016263 [Switch 1 on] {"SpareText":"a","Switch":1,"SpareRest":"b","SpareEnd":"c"}`,
		"Orders":        `01020102 [Tagged.N 258 Plain.N 513] {"Tagged":{"N":258},"Plain":{"N":513}}`,
		"Derived":       `002003 [Cell[0] 1 V Cell[1] 1.5 V] {"Cell":[2,3]}`,
		"Volt12":        `<nil> 3 mine: Volt12: out of range: found 2048 V, want 0 to 2047.5 V`,
		"Resolved":      `0204010203 [Mode.X 2 Nominal Mode.Y 4 Science] {"Mode":{"X":2,"Y":4},"Copy":[[1],[2],[3]]}`,
		"Mode":          `Science`,
		"Floats":        `439640003ff8000000000000 [Temperature 27.35 °C Area 2.25] {"Temperature":300.5,"Area":1.5}`,
		"Set":           `300.5 27.35 2.5 mine: Root: out of range: found -1, want a value that the equation gives`,
		"Addressed":     `MYSAT-1 CQ UI`,
	} {
		t.Run(name, func(t *testing.T) { testkit.Equal(t, printed[name], want) })
	}
}

func TestCodeOfTheFirstReleaseKeepsWorking(t *testing.T) {
	testkit.Equal(t, goRun(t, "testdata/released"), "<nil> [Mode 1 Safe Battery 8 V Call Q Line hi] true <nil>\n")
}
