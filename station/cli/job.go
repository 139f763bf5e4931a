package cli

import (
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
	ctx    context.Context
	set    *detect.Set
	links  *link.Set
	stdin  io.Reader
	stdout io.Writer
	stderr io.Writer
	out    *console // of both
	line   []byte   // for a failure; a file may have a million
	tally  tally
	server *station.KISSServer // nil without -kiss-server

	others, defined  []satcodec.Satellite // from the program, and from -define
	definitionPaths  []string             // some of which may name no file
	hasBadDefinition bool
}

func newJob(ctx context.Context, c Command) *job {
	j := &job{ctx: ctx, others: c.Others, stdin: c.Stdin, stdout: c.Stdout, stderr: c.Stderr}
	stdout := c.Stdout
	if mayStall(stdout) {
		stdout = impatientWriter{ctx: ctx, w: stdout}
	}
	j.out = newConsole(stdout, c.Stderr)
	j.tally = newTally()
	return j
}

// close ends the outputs, and returns the error of standard output.
func (j *job) close() error {
	if j.server != nil {
		_ = j.server.Close() // its clients are done with
		j.tally.missed = j.server.Missed()
	}
	return j.out.close()
}

// stopped returns the reason not to go on, if there is one: an interrupt, or an
// output that has failed.
func (j *job) stopped() error { return cmp.Or(j.out.err(), j.ctx.Err()) }

// note prints a line on standard error, in its place among the results. Any goroutine may call it.
func (j *job) note(format string, args ...any) {
	j.out.complain(fmt.Appendf(nil, format, args...))
	_ = j.out.Flush() // stopped reports a failure
}

// fail reports and counts a frame or an input that failed.
func (j *job) fail(e *station.Error) {
	j.tally.countFailure(e)
	j.report(e.Place, e.Err.Error())
}

// failAsUnknown is fail for a frame that is no satellite's. Only a sender's first few are reported.
func (j *job) failAsUnknown(e *station.Error) {
	j.tally.countFailure(e)
	if cause := j.tally.unknown.count(e); cause != "" {
		j.report(e.Place, cause)
	}
}

// report prints what [station.Error.Error] gives, without the copies that would slow a file of a million failures.
func (j *job) report(at station.Place, cause string) {
	j.line = at.AppendTo(j.line[:0])
	j.line = append(j.line, ": "...)
	j.line = append(j.line, cause...)
	j.out.complain(j.line)
}

// options returns those that connect a reading to the job.
func (j *job) options(o station.Options) station.Options {
	o.Decoder.Set, o.Links = j.set, j.links
	o.Stdin = j.stdin
	o.ReuseResult = true
	o.Trace.Note = func(text string) { j.note("%s", text) }
	o.Trace.Progress = func(input string, done, size int64) {
		if size > 0 {
			j.out.showProgress(input, done, size, j.tally.total)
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
		if err := j.out.err(); err != nil {
			return err
		}
		if err == nil {
			continue
		}
		e, ok := err.(*station.Error) //nolint:errorlint // station does not wrap them
		if !ok {
			j.tally.verb = "" // the options are invalid, so there is nothing to count
			return misuseUnlessOfNetwork(err)
		}
		if r == nil && isUnknownFrame(e) {
			j.failAsUnknown(e)
		} else {
			j.fail(e)
		}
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
