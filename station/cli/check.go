package cli

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/fault"
)

var checkVerb = verb{
	name: "check", arguments: "-sat NAME|-layer NAME [flags] -- PROGRAM…", summary: "tests another decoder, which answers each line of hex with a line of JSON",
	examples: `  satcodec check -sat aistech -- python3 decoder.py
  satcodec check -sat eseo -suggest -- ./decoder > names.txt
  satcodec check -sat eseo -strict -map names.txt -format json -- ./decoder`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		c := &checking{j: j}
		c.declare(flags, j, codectest.LatestVersion)
		choiceFlag(flags, &c.values, "values", "the `kind` of numbers that the program gives (default either, field by field)", "raw", "calibrated", "either")
		choiceFlag(flags, &c.format, "format", "the report's `format` (default text)", "text", "json")
		flags.Float64Var(&c.checker.Tolerance, "tolerance", 0, "how far a number may be off, as a `fraction` (default: counts exact, others 0.00001)")
		flags.BoolVar(&c.checker.Strict, "strict", false, "fail if some field is never reported")
		flags.BoolVar(&c.checker.Suggest, "suggest", false, "print a file for -map, found from the program's values")
		flags.DurationVar(&c.program.Timeout, "timeout", 0, "the `time` for one answer (default 5s)")
		flags.StringVar(&c.mapping, "map", "", "a `file` of lines THEIRS=OURS, or a JSON object, that maps the program's names to ours")
		return c.run
	},
}

type checking struct {
	suiteFlags
	j                       *job
	checker                 codectest.Checker
	program                 codectest.Program
	values, format, mapping string
}

var errFaults = errors.New("the decoder did not pass")

func (c *checking) run(args []string) error {
	_, err := c.vectors(c.j)
	switch {
	case err != nil:
		return err
	case len(args) == 0:
		return misusef("no program to test: satcodec check -sat NAME -- PROGRAM…")
	case c.checker.Tolerance < 0 || math.IsNaN(c.checker.Tolerance) || c.program.Timeout < 0:
		return misusef("-tolerance and -timeout cannot be negative")
	}
	if c.mapping != "" {
		if err := c.j.guard([]string{c.mapping}); err != nil {
			return err
		}
	}
	if err := c.readNames(); err != nil {
		return misusef("-map: %v", err)
	}
	switch c.values {
	case "raw":
		c.checker.Compare = codectest.Raw
	case "calibrated":
		c.checker.Compare = codectest.Calibrated
	}
	c.checker.Suite = c.suite
	c.program.Command = args
	report, err := c.checker.RunProgram(c.j.ctx, c.program)
	if c.j.ctx.Err() != nil {
		return errors.New("interrupted before the check was done") // not a pass, so not the usual quiet end
	}
	if err != nil {
		return err
	}
	defer c.noteCoverage(c.j)
	return c.print(report)
}

func (c *checking) print(report *codectest.Report) error {
	text := report.Error()
	if c.checker.Suggest {
		text = c.keptNames() + strings.TrimSuffix(report.Mapping(), "\n")
	}
	if c.format == "json" {
		object, err := report.AppendJSON(nil)
		if err != nil {
			return err
		}
		text = string(object)
	}
	fmt.Fprintln(c.j.out, text)
	if c.checker.Suggest {
		return c.countSuggestions(report)
	}
	if report.Err() != nil {
		return errFaults
	}
	return nil
}

// keptNames returns the pairs of -map, so that the new file can take its place.
func (c *checking) keptNames() (lines string) {
	for _, theirs := range slices.Sorted(maps.Keys(c.checker.Names)) {
		lines += theirs + "=" + c.checker.Names[theirs] + "\n"
	}
	return lines
}

func (c *checking) countSuggestions(report *codectest.Report) error {
	confident := 0
	for _, s := range report.Suggestions {
		if s.Doubt == "" {
			confident++
		}
	}
	c.j.note("%s suggested, and %d doubtful; %d of %d fields match already. This is no verdict: check again with -map.",
		fault.Count(confident, "pair"), len(report.Suggestions)-confident, report.FieldsCompared, report.Fields)
	if confident == 0 && report.Compared == 0 {
		return errors.New("none of the program's values clearly follows a field")
	}
	return nil
}

func (c *checking) readNames() error {
	if c.mapping == "" {
		return nil
	}
	f, err := os.Open(c.mapping)
	if err != nil {
		return err
	}
	defer f.Close()
	c.checker.Names, err = codectest.ReadNames(f)
	if err != nil {
		return fmt.Errorf("%s:%s", fault.Path(c.mapping), strings.TrimPrefix(err.Error(), "line "))
	}
	return nil
}
