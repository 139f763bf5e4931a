package painani

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
)

// An IncompleteError says that a command did not get all its replies.
type IncompleteError struct {
	Command Command
	// Got counts the replies that came, without repeats. Want is 0 if their number is
	// not known, since the reply that gives it is missing.
	Got, Want int
	// Missing has the indexes of a picture's missing packets. Other replies have none.
	Missing []int
	// Stray is the last frame that came and answers another command, if there was one.
	Stray satcodec.Message
	// Err is the context's or the radio's error, or nil if the link fell silent.
	Err error

	withheld int // packets that may be another picture's
}

// Error says what is missing, and why the wait ended.
func (e *IncompleteError) Error() string {
	s := fmt.Sprintf("painani: %s: ", e.Command.Type())
	switch {
	case errors.Is(e.Err, exchange.ErrNotSent), errors.Is(e.Err, satcodec.ErrChecksum):
		return s + e.Err.Error()
	case e.Got == 0 && e.withheld == 0:
		s += "no answer"
	case e.Want == 0:
		s += fmt.Sprintf("%s came, but not the count of samples", fault.Count(e.Got, "frame"))
	default:
		s += fmt.Sprintf("%d of %d replies came, and %d are missing", e.Got, e.Want, e.Want-e.Got)
	}
	if e.withheld > 0 {
		s += fmt.Sprintf("; %s not kept, since nothing showed which picture they are of", fault.Count(e.withheld, "packet"))
	}
	if e.Stray != nil {
		s += "; a frame that answers another command came: " + e.Stray.Type()
	}
	if errors.Is(e.Err, context.DeadlineExceeded) {
		return s + "; the time ran out"
	}
	return fmt.Sprintf("%s; %v", s, cmp.Or(e.Err, exchange.ErrSilent))
}

// Unwrap returns Err.
func (e *IncompleteError) Unwrap() error { return e.Err }
