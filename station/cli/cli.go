// Package cli is the satcodec command, as a function that takes more satellites. A
// program that has all of the command for a satellite of its own is one line:
//
//	func main() { os.Exit(cli.Main(mine)) }
//
// docs/command.md is the command's manual.
package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
)

const (
	exitOK     = 0
	exitFailed = 1 // some input failed
	exitMisuse = 2
)

// A verb is one of the program's commands. setUp declares its flags, and returns
// what to do with its other arguments.
type verb struct {
	name, arguments, summary, examples string
	setUp                              func(*flag.FlagSet, *job) func([]string) error
}

func verbs() []verb {
	return []verb{decodeVerb, framesVerb, inspectVerb, reportVerb, encodeVerb, commandVerb, vectorsVerb, checkVerb}
}

// A misuse is an error in the command line.
type misuse struct{ error }

func misusef(format string, args ...any) error { return misuse{fmt.Errorf(format, args...)} }

// misuseUnlessOfNetwork tells an address that is badly spelt from one that cannot be had.
func misuseUnlessOfNetwork(err error) error {
	if errors.As(err, new(*net.OpError)) {
		return err
	}
	return misuse{err}
}

// Main runs the command on the process's arguments and streams, with the five
// satellites and any others, and returns its exit status. Ctrl-C ends the reading.
func Main(others ...satcodec.Satellite) int { return Command{Others: others}.Main() }

// Main is the function [Main], with the command's satellites and links.
func (c Command) Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends it at once
	catchClosedPipes()
	c.Stdin, c.Stdout, c.Stderr = os.Stdin, os.Stdout, os.Stderr
	return c.Run(ctx, os.Args[1:]...)
}

// A Command is the command with further satellites and links, and streams of the caller's choice.
type Command struct {
	// Others are satellites beyond the five. One that has the name of one of those replaces it.
	Others []satcodec.Satellite
	// Links are links beyond the library's, which they replace in the same way.
	Links []link.Link
	// A nil Stdin is empty, and what is written to a nil Stdout or Stderr is dropped.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Run runs a command line, without the program's name. It returns the exit status: 0, or
// 1 if some input failed, or 2 for an error in the command line.
func (c Command) Run(ctx context.Context, args ...string) int {
	c.Stdin = cmp.Or(c.Stdin, io.Reader(strings.NewReader("")))
	c.Stdout = cmp.Or(c.Stdout, io.Discard)
	c.Stderr = cmp.Or(c.Stderr, io.Discard)
	j := newJob(ctx, c)
	var err error
	j.links, err = radio.DefaultLinks().With(c.Links...)
	if err == nil {
		j.set, err = station.Satellites(j.links, c.Others...)
	}
	if err == nil {
		err = j.dispatch(args)
	}
	if flushErr := j.close(); flushErr != nil && !errors.Is(err, errFaults) {
		err = flushErr
	}
	switch {
	case isClosedPipe(err):
		return exitOK
	case errors.As(err, new(misuse)):
		fmt.Fprintln(j.stderr, "satcodec:", err)
		return exitMisuse
	case err != nil && !errors.Is(err, context.Canceled):
		j.tally.print(j.stderr)
		fmt.Fprintln(j.stderr, "satcodec:", err)
		return exitFailed
	}
	j.tally.print(j.stderr)
	if j.tally.failed > 0 || j.hasBadDefinition {
		return exitFailed
	}
	return exitOK
}

func (j *job) dispatch(args []string) error {
	if len(args) == 0 {
		j.usage(j.stderr)
		return misusef("no command given")
	}
	switch strings.TrimLeft(args[0], "-") {
	case "version":
		fmt.Fprintln(j.out, "satcodec", version())
		return nil
	case "h", "help":
		if len(args) == 1 {
			j.usage(j.out)
			return nil
		}
		args = []string{args[1], "-h"}
	}
	v, err := choose("command", args[0], verbs(), func(v verb) string { return v.name })
	if err != nil {
		return misuse{err}
	}
	return j.runVerb(v, args[1:])
}

func (j *job) runVerb(v verb, args []string) error {
	flags, run := j.flagsOf(v)
	if definitions := findDefinitions(flags, args); definitions != nil {
		if err := j.define(definitions); err != nil {
			return err
		}
		flags, run = j.flagsOf(v)
	}
	rest, err := parse(flags, args)
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(j.out, "usage: satcodec %s %s\n\n%s\n\nExamples:\n%s\n\n", v.name, v.arguments, v.summary, v.examples)
		flags.SetOutput(j.out)
		flags.PrintDefaults()
		return nil
	}
	if err != nil {
		var names []string
		flags.VisitAll(func(f *flag.Flag) { names = append(names, "-"+f.Name) })
		return misusef("%v\n%s takes %s; see satcodec %[2]s -h", err, v.name, strings.Join(names, " "))
	}
	return run(rest)
}

func (j *job) usage(w io.Writer) {
	fmt.Fprintf(w, "satcodec decodes and encodes the frames of these satellites: %s.\n\n", listOf(j.set.Formats()))
	fmt.Fprint(w, "usage: satcodec COMMAND [flags] [arguments]\n\n")
	for _, v := range verbs() {
		fmt.Fprintf(w, "  %-8s %s\n", v.name, v.summary)
	}
	fmt.Fprintln(w, "\nExamples:")
	for _, v := range verbs() {
		first, _, _ := strings.Cut(v.examples, "\n")
		fmt.Fprintln(w, first)
	}
	fmt.Fprintln(w, "\nsatcodec COMMAND -h has its flags, and satcodec -version the version.")
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
