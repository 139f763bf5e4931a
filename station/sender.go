package station

import (
	"cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/inspect"
)

// Sender returns who sent the frame, as [inspect.Sender] does. If no header proves the sender,
// a message gives the name of its spacecraft or satellite. Any other frame's name then starts
// with "perhaps".
func (r *Result) Sender() string {
	if header := r.Envelope.AX25; header != nil {
		return header.Source.String()
	}
	name, proven := inspect.Sender(r.Frame)
	switch {
	case proven:
		return name
	case r.Message != nil:
		return satcodec.Text(cmp.Or(r.Spacecraft(), string(r.Message.Format()))).String()
	case name != "":
		return "perhaps " + name
	}
	return ""
}

// Sender is [Result.Sender] for a frame that failed.
func (e *Error) Sender() string { return (&Result{Frame: e.Frame}).Sender() }
