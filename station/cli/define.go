package cli

import (
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout/ksy"
	"github.com/satcodec/satcodec/layout/xtce"
	"github.com/satcodec/satcodec/station"
)

const defineFlag = "define"

// flagsOf returns a command's flags, and what to do with its other arguments.
func (j *job) flagsOf(v verb) (*flag.FlagSet, func([]string) error) {
	flags := flag.NewFlagSet(v.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	run := v.setUp(flags, j)
	const usage = "add the satellite of this Kaitai or XTCE `file`, or those of a folder; CALL=FILE also binds a call sign to it"
	flags.Func(defineFlag, usage, ignore)
	return flags, run
}

func ignore(string) error { return nil }

// findDefinitions returns the values of -define, which the other flags depend on. It leaves any
// fault in the arguments for the real parsing to report.
func findDefinitions(flags *flag.FlagSet, args []string) (definitions []string) {
	preview := flag.NewFlagSet(flags.Name(), flag.ContinueOnError)
	preview.SetOutput(io.Discard)
	flags.VisitAll(func(f *flag.Flag) {
		value, mayBeBool := f.Value.(interface{ IsBoolFlag() bool })
		switch {
		case f.Name == defineFlag:
			preview.Func(f.Name, "", func(s string) error {
				definitions = append(definitions, s)
				return nil
			})
		case mayBeBool && value.IsBoolFlag():
			preview.BoolFunc(f.Name, "", ignore)
		default:
			preview.Func(f.Name, "", ignore)
		}
	})
	_, _ = parse(preview, args)
	return definitions
}

// define adds satellites from files. A file at fault in a folder counts as a failed input.
func (j *job) define(arguments []string) error {
	defined, err := station.Define(arguments...)
	if err != nil && len(defined) == 0 {
		return misuse{err}
	}
	if err != nil {
		j.note("%v", err)
		j.hasBadDefinition = true
	}
	for _, argument := range arguments {
		_, afterCall, _ := strings.Cut(argument, "=")
		for _, path := range []string{argument, afterCall} {
			beforeRoot, _, _ := strings.Cut(path, "#")
			j.definitionPaths = slices.Concat(j.definitionPaths, definitionFiles(path), definitionFiles(beforeRoot))
		}
	}
	for _, s := range defined {
		if unresolved := xtce.Unresolved(s); unresolved != nil {
			j.note("%s: what uses any of %s will fail; the first is %v", s.Format, fault.Count(len(unresolved), "broken or doubled name"), unresolved[0])
		}
	}
	j.defined = defined
	isReplaced := func(own satcodec.Satellite) bool {
		return slices.ContainsFunc(defined, func(s satcodec.Satellite) bool { return strings.EqualFold(string(s.Format), string(own.Format)) })
	}
	kept := slices.DeleteFunc(slices.Clone(j.others), isReplaced)
	j.set, err = station.Satellites(j.links, append(kept, defined...)...)
	return err
}

// definitionFiles returns a path, or if it is a folder's the definitions in that.
func definitionFiles(path string) (files []string) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return []string{path}
	}
	extensions := slices.Concat(ksy.Extensions(), xtce.Extensions())
	for _, entry := range entries {
		extension := strings.ToLower(filepath.Ext(entry.Name()))
		if slices.Contains(extensions, extension) {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	return files
}
