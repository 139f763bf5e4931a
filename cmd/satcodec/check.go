package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/codectest"
)

var checkVerb = verb{
	name: "check", arguments: "-sat NAME|-layer NAME [flags] -- PROGRAM…", summary: "tests another decoder, which answers each line of hex with a line of JSON",
	examples: `  satcodec check -sat aistech -- python3 decoder.py
  satcodec check -sat eseo -values calibrated -tolerance 0.01 -map names.txt -- ./decoder`,
	setUp: func(flags *flag.FlagSet) func(*job, []string) error {
		var s suiteFlags
		var checker codectest.Checker
		var program codectest.Program
		var values string
		s.declare(flags)
		choiceFlag(flags, &values, "values", "the `kind` of numbers that the program gives (default either, field by field)", "raw", "calibrated", "either")
		flags.Float64Var(&checker.Tolerance, "tolerance", 0, "how far a number may be off, as a `fraction` (default: counts exact, others 0.00001)")
		flags.DurationVar(&program.Timeout, "timeout", 0, "the `time` for one answer (default 5s)")
		mapping := flags.String("map", "", "a `file` of lines THEIRS=OURS, or a JSON object, that maps the program's names to ours")
		return func(j *job, args []string) (err error) {
			if _, err = s.vectors(); err != nil {
				return err
			} else if len(args) == 0 {
				return misusef("no program to test: satcodec check -sat NAME -- PROGRAM…")
			} else if !(checker.Tolerance >= 0) || program.Timeout < 0 {
				return misusef("-tolerance and -timeout cannot be negative")
			}
			if checker.Names, err = readNames(*mapping); err != nil {
				return misusef("-map: %v", err)
			}
			checker.Compare = map[string]codectest.Comparison{"raw": codectest.Raw, "calibrated": codectest.Calibrated}[values]
			checker.Suite, program.Command = s.suite, args
			return check(j, checker, program)
		}
	},
}

func check(j *job, checker codectest.Checker, program codectest.Program) error {
	report, err := checker.RunProgram(j.ctx, program)
	if j.ctx.Err() != nil {
		return errors.New("interrupted before the check was done") // not a pass, so not the usual quiet end
	} else if err != nil {
		return err
	}
	if fmt.Fprintln(j.out, report.Error()); report.Err() != nil {
		return errFaults
	}
	return nil
}

var errFaults = errors.New("the decoder did not pass")

// readNames reads a mapping file, if there is one.
func readNames(path string) (map[string]string, error) {
	if path == "" {
		return nil, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r := capture.NewReader(f)
	r.Form = capture.Text
	names := map[string]string{}
	var object []byte
	for {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil || len(object) > capture.MaxLine {
			return nil, fmt.Errorf("%s: want lines of THEIRS=OURS, or a JSON object of at most a mebibyte", printable(path))
		}
		if line := bytes.TrimSpace(record.Data); object != nil || bytes.HasPrefix(line, []byte("{")) {
			object = append(object, line...)
		} else if err := addName(names, string(line)); err != nil {
			return nil, fmt.Errorf("%s: %w", r.Place().In(printable(path)), err)
		}
	}
	if object != nil {
		if err := json.Unmarshal(object, &names); err != nil {
			return nil, fmt.Errorf("%s: %w", printable(path), err)
		}
	}
	return names, nil
}

// addName also takes a line as a spreadsheet saves it.
func addName(names map[string]string, line string) error {
	const padding = " \t\u00A0\",;"
	at := strings.IndexByte(line, '=')
	if at < 0 {
		at = strings.IndexAny(line, "\t,;")
	}
	switch {
	case strings.Trim(line, padding) == "" || line[0] == '#':
	case at < 0:
		return fmt.Errorf("found %q, want THEIRS=OURS", line)
	default:
		names[strings.Trim(line[:at], padding)] = strings.Trim(line[at+1:], padding)
	}
	return nil
}
