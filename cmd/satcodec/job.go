package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A job is one run of a command.
type job struct {
	ctx      context.Context
	stdin    io.Reader
	out      *bufio.Writer
	stderr   io.Writer
	tally    tally
	progress progress
}

func newJob(ctx context.Context, stdin io.Reader, stdout, stderr io.Writer) *job {
	j := &job{ctx: ctx, stdin: stdin, out: bufio.NewWriterSize(stdout, 1<<16), stderr: stderr}
	j.tally = tally{frames: map[[2]string]int{}, failures: map[string]int{}}
	if f, ok := stderr.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			j.progress = progress{w: stderr, last: time.Now()}
		}
	}
	return j
}

// stopped returns the reason not to go on, if there is one: an interrupt, or an
// output that has failed.
func (j *job) stopped() error {
	_, err := j.out.Write(nil)
	return cmp.Or(err, j.ctx.Err())
}

// note prints a line on standard error, in its place among the results.
func (j *job) note(format string, args ...any) {
	_ = j.out.Flush() // stopped reports a failure
	j.progress.clear()
	fmt.Fprintf(j.stderr, format+"\n", args...)
}

// fail reports and counts an input that failed, and returns the report.
func (j *job) fail(place string, err error) string {
	cause := "unreadable input"
	if e := new(satcodec.Error); errors.As(err, &e) {
		cause = e.Layer + ": " + e.Kind.Error()
	}
	j.tally.failures[cause]++
	report := place + ": " + err.Error()
	j.note("%s", report)
	return report
}

// A tally counts frames by satellite and type, and failures by cause.
type tally struct {
	verb                string // what was done to the frames; "" for no closing count
	frames              map[[2]string]int
	failures            map[string]int
	copies, notSelected int
}

func (t *tally) count(m satcodec.Message) { t.frames[[2]string{string(m.Format()), m.Type()}]++ }

func sum[K comparable](counts map[K]int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

func (t *tally) print(w io.Writer) {
	if t.verb == "" {
		return
	}
	fmt.Fprintf(w, "%s %s, %d failed", fault.Count(sum(t.frames), "frame"), t.verb, sum(t.failures))
	if t.copies > 0 {
		fmt.Fprintf(w, ", %s dropped", fault.Count(t.copies, "duplicate"))
	}
	if t.notSelected > 0 {
		fmt.Fprintf(w, ", %d not selected", t.notSelected)
	}
	fmt.Fprintln(w)
	for _, kind := range slices.SortedFunc(maps.Keys(t.frames), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		if kind[0] != "" {
			fmt.Fprintf(w, "%8d  %s %s\n", t.frames[kind], kind[0], kind[1])
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(t.failures)) {
		fmt.Fprintf(w, "%8d  failed, %s\n", t.failures[cause], cause)
	}
}

// progress shows how far a long input has come, on a terminal.
type progress struct {
	w     io.Writer // nil without a terminal
	last  time.Time
	shown bool
}

func (p *progress) show(name string, done, size int64, frames int) {
	if p.w == nil || time.Since(p.last) < 300*time.Millisecond {
		return
	}
	p.clear()
	fmt.Fprintf(p.w, "%s: %d%% of %d MB, %s", name, 100*done/max(size, 1), size/1e6, fault.Count(frames, "frame"))
	p.last, p.shown = time.Now(), true
}

func (p *progress) clear() {
	if p.shown {
		fmt.Fprint(p.w, "\r\x1b[K")
		p.shown = false
	}
}
