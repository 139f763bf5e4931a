package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

// A tally counts frames by satellite and type, and failures by cause.
type tally struct {
	verb                       string // what was done to the frames; "" for no closing count
	frames                     map[[2]string]int
	signals, failures          map[string]int
	total, copies, notSelected int
}

func newTally() tally {
	return tally{frames: map[[2]string]int{}, signals: map[string]int{}, failures: map[string]int{}}
}

// count counts a result under its type.
func (t *tally) count(r *station.Result) {
	t.countFrame(r)
	if r.Message != nil {
		t.frames[[2]string{string(r.Message.Format()), r.Message.Type()}]++
	}
}

func (t *tally) countFrame(r *station.Result) {
	t.total++
	if r.Place.Unit == satcodec.Millisecond {
		t.signals[r.Signal]++
	}
}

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
	fmt.Fprintf(w, "%s %s, %d failed", fault.Count(t.total, "frame"), t.verb, sum(t.failures))
	if t.copies > 0 {
		fmt.Fprintf(w, ", %s dropped", fault.Count(t.copies, "duplicate"))
	}
	if t.notSelected > 0 {
		fmt.Fprintf(w, ", %d not selected", t.notSelected)
	}
	fmt.Fprintln(w)
	for _, kind := range slices.SortedFunc(maps.Keys(t.frames), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		fmt.Fprintf(w, "%8d  %s %s\n", t.frames[kind], kind[0], kind[1])
	}
	for _, cause := range slices.Sorted(maps.Keys(t.failures)) {
		fmt.Fprintf(w, "%8d  failed, %s\n", t.failures[cause], cause)
	}
	for _, signal := range slices.Sorted(maps.Keys(t.signals)) {
		fmt.Fprintf(w, "%8d  heard as %s\n", t.signals[signal], signal)
	}
}
