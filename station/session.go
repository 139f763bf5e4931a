package station

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"unicode"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/inspect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/origami"
)

// errStopped ends the reading when the caller leaves its loop.
var errStopped = errors.New("the loop has ended")

// A session is one run of a loop.
type session struct {
	Options
	ctx   context.Context
	stop  context.CancelCauseFunc
	yield func(*Result, error) bool
	done  bool

	known      []satcodec.Satellite
	hearsMorse bool // some satellite that may be chosen sends it
	selection  selection
	recent     recentFrames
	transfers  []*transferStage // one for each source
}

func (o Options) newSession(ctx context.Context, yield func(*Result, error) bool) *session {
	s := &session{Options: o, yield: yield, recent: newRecentFrames()}
	s.ctx, s.stop = context.WithCancelCause(ctx)
	s.selection = newSelection(o.Types, o.Fields)
	s.known = o.Decoder.Set.Satellites()
	for i := range s.known {
		if s.known[i].Format == origami.Format && o.Decoder.Wide {
			s.known[i] = origami.Decoder{Wide: true}.Satellite()
		}
	}
	s.hearsMorse = slices.ContainsFunc(o.satellites(), sendsMorse)
	return s
}

func sendsMorse(s satcodec.Satellite) bool { return s.ScanText != nil }

func (o Options) run(ctx context.Context, read func(*session) error) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		s := o.newSession(ctx, yield)
		defer s.stop(errStopped)
		err := cmp.Or(o.Validate(), s.resizeLinks())
		if err == nil {
			err = read(s)
		}
		if err != nil {
			s.give(nil, err)
			return
		}
		s.endTransfers()
		for _, text := range s.selection.unmatched() {
			s.note(text)
		}
	}
}

func (s *session) give(r *Result, err error) {
	if !s.done && !s.yield(r, err) {
		s.done = true
		s.stop(errStopped)
	}
}

func (s *session) note(text string) {
	if s.Trace.Note != nil && !s.done {
		s.Trace.Note(text)
	}
}

func (s *session) ended(input string) {
	if s.Trace.Ended != nil {
		s.Trace.Ended(input)
	}
}

func (s *session) reading(input string, done, size int64) {
	if s.Trace.Progress != nil {
		s.Trace.Progress(input, done, size)
	}
}

// take decodes and selects what an input gave.
func (s *session) take(e event) {
	r := e.result
	switch {
	case e.call != nil:
		e.call()
	case s.done:
	case e.err != nil:
		s.give(nil, &Error{Place: r.Place, Err: e.err, OfInput: e.ofInput, Received: r.Received})
	case s.Transfer.Format != "" && r.Message == nil:
		s.takeTransferFrame(r, e.transfer)
	case s.Edited:
		s.takeToEncode(r)
	case s.Undecoded:
		s.takeUndecoded(r)
	case r.Message != nil:
		s.takeKeyed(r)
	default:
		s.takeFrame(r)
	}
}

func (s *session) takeUndecoded(r *Result) {
	m := r.Message
	if s.Unique && m == nil {
		// Copies may differ in the layers around the message.
		if decoded, err := s.Decoder.Decode(r.Frame); err == nil {
			m = decoded.Message
		}
	}
	if s.isCopy(r, m) {
		leaveOut(r, s.Trace.Duplicate)
		return
	}
	s.forward(r)
	s.give(r, nil)
}

// takeKeyed takes a message that was copied from Morse code.
func (s *session) takeKeyed(r *Result) {
	if format := s.Decoder.Format; format != "" && format != r.Message.Format() {
		err := fault.Layer("detect").New(satcodec.ErrUnknown, "", fault.None, "a CW beacon", "a frame of "+fault.Quote(format))
		s.take(event{result: r, err: err})
		return
	}
	s.choose(r)
}

func (s *session) takeFrame(r *Result) {
	decoded, err := s.Decoder.Decode(r.Frame)
	if err == nil {
		r.Message, r.Envelope, r.Also = decoded.Message, decoded.Envelope, decoded.Also
		s.choose(r)
		return
	}
	if s.takeStoredText(r) {
		return
	}
	if len(s.Forward) > 0 && !s.isCopy(r, nil) {
		s.forward(r)
	}
	if e := fault.As(err); e != nil && e.Layer == "detect" && e.Kind == satcodec.ErrUnknown {
		describe(e, r.Frame)
	}
	s.give(nil, &Error{Place: r.Place, Err: err, Frame: bytes.Clone(r.Frame), Received: r.Received})
}

// takeStoredText takes a frame whose bytes are the characters of a CW copy, as
// SatNOGS stores them. It reports false if they are not.
func (s *session) takeStoredText(r *Result) bool {
	const shortestCopy = 8
	if len(r.Frame) < shortestCopy || !isPaddedText(r.Frame) {
		return false
	}
	found := false
	for _, scanner := range s.textScanners() {
		for _, c := range append(scanner.Scan(r.Frame, 1), scanner.Flush()...) {
			copied := *r
			copied.Message = c.Message
			found = true
			s.take(event{result: &copied, err: c.Err})
		}
	}
	return found
}

// isPaddedText reports whether a frame is printable ASCII and white space, and then any NULs.
func isPaddedText(frame []byte) bool {
	for _, c := range bytes.TrimRight(frame, "\x00") {
		isControl := c < ' ' && !unicode.IsSpace(rune(c))
		if isControl || c > '~' {
			return false
		}
	}
	return true
}

func (s *session) textScanners() (scanners []satcodec.TextScanner) {
	for _, satellite := range s.known {
		if sendsMorse(satellite) {
			scanners = append(scanners, satellite.ScanText(s.Partial))
		}
	}
	return scanners
}

// choose gives a decoded result, unless the options leave it out.
func (s *session) choose(r *Result) {
	r.fields = s.Fields
	if s.isCopy(r, r.Message) {
		leaveOut(r, s.Trace.Duplicate)
		return
	}
	s.forward(r)
	if s.selection.wants(r.Message) {
		s.give(r, nil)
	} else {
		leaveOut(r, s.Trace.Unselected)
	}
}

func leaveOut(r *Result, trace func(*Result)) {
	if trace != nil {
		trace(r)
	}
}

// isCopy takes note of a result and its message, which may be nil. It reports whether
// [Options.Unique] drops it.
func (s *session) isCopy(r *Result, m satcodec.Message) bool {
	switch {
	case !s.Unique:
		return false
	case m == nil:
		return s.recent.hasFrame(r.Frame, r.Received, true) // an unknown satellite may repeat itself
	}
	return s.recent.hasMessage(m, r.Received, s.repeats(m))
}

func (s *session) repeats(m satcodec.Message) bool {
	for i := range s.known {
		if s.known[i].Format == m.Format() {
			return s.known[i].Repeats
		}
	}
	return false
}

// hasValidChecksum reports whether a checksum shows some bytes to be one frame. A KISS file of
// one frame is not meant, since that has a form.
func (s *session) hasValidChecksum(data []byte) bool {
	if len(data) < shortestLayered {
		return false
	}
	r, err := detect.Decoder{Set: s.Decoder.Set}.Decode(data)
	if err != nil || r.Envelope.Delimited {
		return false
	}
	satellite, err := s.Decoder.Set.Lookup(r.Message.Format())
	return err == nil && satellite.Checksummed
}

// shortestLayered is the size of the smallest header or checksummed frame.
const shortestLayered = 4

// describe adds to the error of an unknown frame what that seems to be.
func describe(e *satcodec.Error, frame []byte) {
	if len(frame) < shortestLayered {
		return
	}
	if summary := inspect.Frame(frame).Summary(); summary != "" {
		e.Found += " (" + summary + ")"
	}
	e.Want += "; the command inspect shows its layers"
}
