package station

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/fault"
)

// readCapture reads a file of frames or of text.
func (in *input) readCapture(src io.Reader) error {
	r := capture.NewReader(src)
	r.Form = in.Form
	r.Name = in.path
	r.FrameSize = in.Transfer.FrameSize
	r.Dates = in.Dates
	r.Zone = in.Zone
	r.KeepText = true
	r.IsFrame = in.hasValidChecksum
	raw, err := r.Unframed()
	for errors.Is(err, errIdle) {
		raw, err = r.Unframed()
	}
	if err != nil {
		return err
	}
	if raw != nil {
		if scan := in.scannerFor(raw); scan != nil {
			return in.readStream(scan(raw))
		}
	}
	text := copyFinder{in: in, scanners: in.textScanners(), nameTime: in.timeInName()}
	for !in.stopped() {
		in.holdsFrame = text.holdsFrame()
		record, err := r.Next()
		switch {
		case errors.Is(err, errIdle):
			text.pause()
		case err == nil || fault.As(err) != nil:
			in.takeRecord(r, record, err, &text)
		case errors.Is(err, io.EOF):
			text.flush()
			if in.count == 0 {
				return noFrame("text with no frame", "lines of hex, a hex dump, a SatNOGS export, JSON or CW beacons")
			}
			return nil
		default:
			text.flush()
			return err
		}
	}
	return nil
}

// stopped reports whether the loop has ended. An input that is read ahead learns that from its context.
func (in *input) stopped() bool { return !in.ahead && in.done }

func (in *input) takeRecord(r *capture.Reader, record *capture.Record, err error, text *copyFinder) {
	at := r.Place()
	if err == nil && record.IsText {
		text.take(record, at.Line, event{})
		return
	}
	result := Result{Place: Place{Line: at.Line, Frame: at.Frame, Offset: at.Offset, Unit: satcodec.Byte}}
	if err == nil {
		result.Frame, result.Received = record.Data, record.Time
	}
	if words := r.AsText(); words != nil && text.mayBeCopy(words.Data, result.Frame) {
		text.take(words, at.Line, event{result: cloneResult(result), err: err})
		return
	}
	text.flush()
	if in.ReuseResult && !in.ahead {
		in.reused = result
		in.give(&in.reused, err)
	} else {
		in.give(cloneResult(result), err)
	}
}

// cloneResult returns a result that no longer refers to the reader's storage.
func cloneResult(r Result) *Result {
	r.Frame = bytes.Clone(r.Frame)
	return &r
}

// scannerFor returns a satellite's way to find its frames in a raw file, if the file
// is not one frame and has such frames in it.
func (in *input) scannerFor(raw *bufio.Reader) func(io.Reader) satcodec.StreamScanner {
	for {
		head, err := raw.Peek(capture.MaxFrame) // the reading that follows meets any error
		live := errors.Is(err, errIdle)
		if !live {
			if _, err := in.Decoder.Decode(head); err == nil {
				return nil
			}
		}
		for _, s := range in.satellites() {
			if s.ScanStream == nil {
				continue
			}
			if _, err := s.ScanStream(bytes.NewReader(head)).Next(); err == nil {
				return s.ScanStream
			}
		}
		if !live {
			return nil
		}
	}
}

func (in *input) readStream(s satcodec.StreamScanner) error {
	for {
		frame, err := s.Next()
		switch {
		case err == nil:
			place := Place{Frame: in.count + 1, Offset: s.Offset(), Unit: satcodec.Byte}
			in.give(&Result{Frame: bytes.Clone(frame), Place: place}, nil)
		case errors.Is(err, io.EOF):
			return nil
		case !errors.Is(err, errIdle):
			return err
		}
	}
}
