// Satcodec decodes and encodes the frames of five small satellites, converts
// between the files that ground stations keep them in, and tests other decoders.
// Run it with -h for its commands; docs/command.md is its manual.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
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
	setUp                              func(*flag.FlagSet) func(*job, []string) error
}

func verbs() []verb {
	return []verb{decodeVerb, framesVerb, encodeVerb, commandVerb, vectorsVerb, checkVerb}
}

// A misuse is an error in the command line.
type misuse struct{ error }

func misusef(format string, args ...any) error { return misuse{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends it at once
	catchClosedPipes()
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	j := newJob(ctx, stdin, stdout, stderr)
	err := j.dispatch(args)
	if flushErr := j.out.Flush(); flushErr != nil && !errors.Is(err, errFaults) {
		err = flushErr
	}
	j.progress.clear()
	switch {
	case isClosedPipe(err):
		return exitOK
	case errors.As(err, new(misuse)):
		fmt.Fprintln(stderr, "satcodec:", err)
		return exitMisuse
	case err != nil && !errors.Is(err, context.Canceled):
		j.tally.print(stderr)
		fmt.Fprintln(stderr, "satcodec:", err)
		return exitFailed
	}
	if j.tally.print(stderr); len(j.tally.failures) > 0 {
		return exitFailed
	}
	return exitOK
}

func (j *job) dispatch(args []string) error {
	if len(args) == 0 {
		usage(j.stderr)
		return misusef("no command given")
	}
	switch strings.TrimLeft(args[0], "-") {
	case "version":
		fmt.Fprintln(j.out, "satcodec", version())
		return nil
	case "h", "help":
		if len(args) == 1 {
			usage(j.out)
			return nil
		}
		args = []string{args[1], "-h"}
	}
	v, err := choose("command", args[0], verbs(), func(v verb) string { return v.name })
	if err != nil {
		return misuse{err}
	}
	flags := flag.NewFlagSet(v.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	do := v.setUp(flags)
	rest, err := parse(flags, args[1:])
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(j.out, "usage: satcodec %s %s\n\n%s\n\nExamples:\n%s\n\n", v.name, v.arguments, v.summary, v.examples)
		flags.SetOutput(j.out)
		flags.PrintDefaults()
		return nil
	} else if err != nil {
		var names []string
		flags.VisitAll(func(f *flag.Flag) { names = append(names, "-"+f.Name) })
		return misusef("%v\n%s takes %s; see satcodec %[2]s -h", err, v.name, strings.Join(names, " "))
	}
	return do(j, rest)
}

func usage(w io.Writer) {
	fmt.Fprint(w, "satcodec decodes and encodes the frames of Aistechsat-2, ESEO, OrigamiSat-1, Painani-2 and UoSAT-3.\n\n",
		"usage: satcodec COMMAND [flags] [arguments]\n\n")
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
