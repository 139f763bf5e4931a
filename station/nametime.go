package station

import (
	"time"

	"github.com/satcodec/satcodec/capture"
)

// timeInName returns the time in the input's name, or the zero time. A note says if that
// time cannot be used, or if it overrules [Recording.Start].
func (in *input) timeInName() time.Time {
	t, statesZone, err := capture.TimeInNameInZone(in.path, in.Zone)
	switch {
	case err != nil:
		in.note("the time in its name is not used: " + err.Error())
	case !t.IsZero() && !in.Recording.Start.IsZero():
		text := "-start is not used, since the name has a time, " + t.Format(time.RFC3339)
		if !statesZone {
			text += "; the name states no zone, so give that with -zone if the time is wrong"
		}
		in.note(text)
	}
	return t
}
