package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/fault"
)

// Gather gives each frame to take until the replies are complete, or none has come for the time
// of silence. It returns how many replies came, repeats included.
func (l *Link) Gather(ctx context.Context, silence time.Duration, complete func() bool, take func(frame []byte) (isReply bool, err error)) (heard int, err error) {
	deadline := time.Now().Add(silence)
	for !complete() && heard < MostReplies {
		frame, err := l.Receive(ctx, deadline)
		if errors.Is(err, ErrSilent) {
			break
		}
		if err != nil {
			return heard, err
		}
		isReply, err := take(frame)
		if isReply {
			heard++
			deadline = time.Now().Add(silence)
		}
		if err != nil {
			return heard, err
		}
	}
	return heard, nil
}

// IsOurs reports whether a frame is one that we sent with a header, which some TNCs give back.
func IsOurs(f, header *ax25.Frame) bool {
	if header == nil {
		return false
	}
	source := f.Source.String()
	return source == header.Source.String() && source != f.Destination.String()
}

// A Shortfall is what a command's replies lack.
type Shortfall struct {
	Got, Want int              // Want is 0 if it is not known
	SomeCame  bool             // although none was counted
	Remark    string           // anything more that the client knows
	Stray     satcodec.Message // a reply to another command
	Err       error            // nil if the link fell silent
}

// String says what is missing, and why the wait ended.
func (s Shortfall) String() string {
	var text string
	switch {
	case errors.Is(s.Err, ErrNotSent):
		return s.Err.Error()
	case s.Got == 0 && !s.SomeCame:
		text = "no answer"
	case s.Want == 0:
		text = fault.Count(s.Got, "frame") + " came, but not the count of samples"
	case s.Want == satcodec.AnyReplyCount:
		text = fault.Count(s.Got, "frame") + " came, and more may be missing"
	default:
		text = fmt.Sprintf("%d of %d replies came, and %d are missing", s.Got, s.Want, s.Want-s.Got)
	}
	if s.Remark != "" {
		text += "; " + s.Remark
	}
	if s.Stray != nil {
		text += "; a frame that answers another command came: " + satcodec.Text(s.Stray.Type()).String()
	}
	if errors.Is(s.Err, context.DeadlineExceeded) {
		return text + "; the time ran out"
	}
	return fmt.Sprintf("%s; %v", text, cmp.Or(s.Err, ErrSilent))
}
