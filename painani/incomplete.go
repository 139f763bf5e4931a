package painani

import (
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
	start := fmt.Sprintf("painani: %s: ", e.Command.Type())
	if errors.Is(e.Err, satcodec.ErrChecksum) {
		return start + e.Err.Error()
	}
	s := exchange.Shortfall{Got: e.Got, Want: e.Want, Stray: e.Stray, Err: e.Err}
	if e.withheld > 0 {
		s.SomeCame = true
		s.Remark = fault.Count(e.withheld, "packet") + " not kept, since nothing showed which picture they are of"
	}
	return start + s.String()
}

// Unwrap returns Err.
func (e *IncompleteError) Unwrap() error { return e.Err }
