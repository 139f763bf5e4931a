package cli

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

// A tally counts frames by satellite and type, and failures by cause.
type tally struct {
	verb                               string // what was done to the frames; "" for no closing count
	frames                             map[messageType]int
	signals                            map[string]int
	failures                           []failureCount // of a few causes
	total, failed, copies, notSelected int
	missed                             int  // by the clients of the KISS server
	ofPackets                          bool // what is counted is packets, not frames
	unknown                            unknownFrames
	channels                           []ccsds.ChannelCount
}

type messageType struct {
	satellite satcodec.Format
	name      string
}

func compareTypes(a, b messageType) int {
	return cmp.Or(cmp.Compare(a.satellite, b.satellite), cmp.Compare(a.name, b.name))
}

func newTally() tally {
	return tally{frames: map[messageType]int{}, signals: map[string]int{}}
}

// count counts a result under its type.
func (t *tally) count(r *station.Result) {
	t.countFrame(r)
	if r.Message != nil {
		t.frames[messageType{r.Message.Format(), r.Message.Type()}]++
	}
}

func (t *tally) countFrame(r *station.Result) {
	t.total++
	if r.Place.Unit == satcodec.Millisecond {
		t.signals[r.Signal]++
	}
}

// A failureCount counts the failures of one cause.
type failureCount struct {
	layer string
	kind  satcodec.Kind
	cause string
	count int
}

func (t *tally) countFailure(e *station.Error) {
	t.failed++
	known := cmp.Or(fault.As(e.Err), new(satcodec.Error))
	for i := range t.failures {
		if f := &t.failures[i]; f.kind == known.Kind && f.layer == known.Layer {
			f.count++
			return
		}
	}
	t.failures = append(t.failures, failureCount{layer: known.Layer, kind: known.Kind, cause: e.Cause(), count: 1})
}

func (t *tally) print(w io.Writer) {
	if t.verb == "" {
		return
	}
	noun := "frame"
	if t.ofPackets {
		noun = "packet"
	}
	fmt.Fprintf(w, "%s %s, %d failed", fault.Count(t.total, noun), t.verb, t.failed)
	if t.copies > 0 {
		fmt.Fprintf(w, ", %s dropped", fault.Count(t.copies, "duplicate"))
	}
	if t.notSelected > 0 {
		fmt.Fprintf(w, ", %d not selected", t.notSelected)
	}
	if t.missed > 0 {
		fmt.Fprintf(w, ", %d missed by KISS clients", t.missed)
	}
	fmt.Fprintln(w)
	for _, kind := range slices.SortedFunc(maps.Keys(t.frames), compareTypes) {
		fmt.Fprintf(w, "%8d  %s %s\n", t.frames[kind], kind.satellite, kind.name)
	}
	slices.SortFunc(t.failures, func(a, b failureCount) int { return cmp.Compare(a.cause, b.cause) })
	for _, f := range t.failures {
		fmt.Fprintf(w, "%8d  failed, %s\n", f.count, f.cause)
	}
	t.unknown.print(w)
	for _, signal := range slices.Sorted(maps.Keys(t.signals)) {
		fmt.Fprintf(w, "%8d  heard as %s\n", t.signals[signal], signal)
	}
	for _, c := range t.channels {
		fmt.Fprintf(w, "%8d  frames on %v, %d missed", c.Frames, c.Channel, c.Missed)
		if c.OutOfOrder > 0 {
			fmt.Fprintf(w, ", %d repeated or out of order", c.OutOfOrder)
		}
		fmt.Fprintln(w)
	}
}
