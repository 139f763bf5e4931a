package cli

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/station"
)

const (
	// mostUnknownShown is how many unknown frames of one sender are reported one by one.
	mostUnknownShown = 3
	// mostUnknownSenders is how many senders of such frames are told apart.
	mostUnknownSenders = 10_000
)

// unknownFrames counts the frames that are no satellite's, by their sender.
type unknownFrames struct {
	counts map[string]int
	advice string // what the last report wanted
}

func isUnknownFrame(e *station.Error) bool {
	known := fault.As(e.Err)
	return e.Frame != nil && known != nil && known.Kind == satcodec.ErrUnknown
}

// count counts an unknown frame, and returns what to say of it, or "" if enough has been said.
func (u *unknownFrames) count(e *station.Error) string {
	if u.counts == nil {
		u.counts = map[string]int{}
	}
	sender := cmp.Or(e.Sender(), "no known sender")
	if u.counts[sender] == 0 && len(u.counts) >= mostUnknownSenders {
		sender = "other senders"
	}
	u.counts[sender]++
	if u.counts[sender] > mostUnknownShown {
		return ""
	}
	cause := *fault.As(e.Err)
	if cause.Layer != "detect" {
		return e.Err.Error()
	}
	// Each would list all the satellites again.
	if cause.Want == u.advice {
		cause.Want = ""
	} else {
		u.advice = cause.Want
	}
	return cause.Error()
}

// print adds the frames that were not reported to the closing count.
func (u *unknownFrames) print(w io.Writer) {
	for _, sender := range slices.Sorted(maps.Keys(u.counts)) {
		if more := u.counts[sender] - mostUnknownShown; more > 0 {
			fmt.Fprintf(w, "%8d  more unknown, not shown, from %s\n", more, sender)
		}
	}
}
