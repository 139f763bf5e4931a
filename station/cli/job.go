package cli

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/station"
)

// A job is one run of a command.
type job struct {
	ctx      context.Context
	set      *detect.Set
	links    *link.Set
	stdin    io.Reader
	stdout   io.Writer
	out      *bufio.Writer // of stdout
	stderr   io.Writer
	failures *bufio.Writer // of stderr; a file may have a million
	tally    tally
	progress progress

	others, defined  []satcodec.Satellite // from the program, and from -define
	definitionPaths  []string             // some of which may name no file
	hasBadDefinition bool
}

func newJob(ctx context.Context, c Command) *job {
	const bufferSize = 64 << 10
	j := &job{ctx: ctx, others: c.Others, stdin: c.Stdin, stdout: c.Stdout, stderr: c.Stderr}
	j.failures = bufio.NewWriterSize(c.Stderr, bufferSize)
	j.out = bufio.NewWriterSize(afterFailures{c.Stdout, j.failures}, bufferSize)
	j.tally = newTally()
	j.progress = newProgress(c.Stderr)
	return j
}

// afterFailures is an output that lets the failures before it out first.
type afterFailures struct {
	w        io.Writer
	failures *bufio.Writer
}

func (a afterFailures) Write(p []byte) (int, error) {
	_ = a.failures.Flush() // there is nowhere to report its error
	return a.w.Write(p)
}

// flush writes what is waiting, and returns the output's error.
func (j *job) flush() error {
	_ = j.failures.Flush()
	return j.out.Flush()
}

// stopped returns the reason not to go on, if there is one: an interrupt, or an
// output that has failed.
func (j *job) stopped() error { return cmp.Or(j.outputError(), j.ctx.Err()) }

func (j *job) outputError() error {
	_, err := j.out.Write(nil) // a bufio.Writer keeps its first error
	return err
}

// note prints a line on standard error, in its place among the results.
func (j *job) note(format string, args ...any) {
	_ = j.flush() // stopped reports a failure
	j.progress.clear()
	fmt.Fprintf(j.stderr, format+"\n", args...)
}

// fail reports and counts a frame or an input that failed.
func (j *job) fail(e *station.Error) {
	j.tally.countFailure(e)
	_ = j.out.Flush()
	j.progress.clear()
	// This is e.Error(), without the copies that would slow a file of a million failures.
	line := e.Place.AppendTo(j.failures.AvailableBuffer())
	line = append(line, ": "...)
	line = append(line, e.Err.Error()...)
	_, _ = j.failures.Write(append(line, '\n'))
}

// options returns those that connect a reading to the job.
func (j *job) options(o station.Options) station.Options {
	o.Decoder.Set, o.Links = j.set, j.links
	o.Stdin = j.stdin
	o.ReuseResult = true
	o.Trace.Note = func(text string) { j.note("%s", text) }
	o.Trace.Progress = func(input string, done, size int64) {
		if size == 0 {
			_ = j.flush() // the input is live, and may keep us waiting
		} else {
			_ = j.failures.Flush()
			j.progress.show(input, done, size, j.tally.total)
		}
	}
	return o
}

// each gives every result to take. Failures, those of take included, are reported and
// then given to failed, which may be nil.
func (j *job) each(results iter.Seq2[*station.Result, error], take func(*station.Result) error, failed func(*station.Error) error) error {
	for r, err := range results {
		if err == nil {
			err = withPlace(r, take(r))
		}
		if err := j.outputError(); err != nil {
			return err
		}
		if err == nil {
			continue
		}
		e, ok := err.(*station.Error) //nolint:errorlint // station does not wrap them
		if !ok {
			j.tally.verb = "" // the options are invalid, so there is nothing to count
			return misuse{err}
		}
		j.fail(e)
		if failed != nil {
			_ = failed(e) // it fails only when the output does
		}
	}
	return j.stopped()
}

func withPlace(r *station.Result, err error) error {
	if err == nil {
		return nil
	}
	return &station.Error{Place: r.Place, Err: err, Frame: r.Frame, Received: r.Received}
}
