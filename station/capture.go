package station

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/fault"
)

// pauseTimeWithFrame takes the place of pauseTime while a whole frame waits only to see whether
// a CW copy goes on from it.
const pauseTimeWithFrame = 10 * time.Millisecond

// A deadlineReader shows the pauses of a stream in the way that package capture asks for: each
// is one read that passes its deadline.
type deadlineReader struct {
	*stream
	patience time.Duration // 0 hides the pauses
	paused   bool
}

func (d *deadlineReader) Read(p []byte) (int, error) {
	d.paused = d.patience > 0 && !d.paused && d.pauses(d.patience)
	if d.paused {
		return 0, os.ErrDeadlineExceeded
	}
	return d.stream.Read(p)
}

func (in *input) newCaptureReader(source io.Reader) *capture.Reader {
	r := capture.NewReader(source)
	r.Form = in.Form
	r.Name = in.path
	r.FrameSize = in.Transfer.FrameSize
	r.Dates = in.Dates
	r.Zone = in.Zone
	r.KeepText = true
	r.IsFrame = in.loop.hasValidChecksum
	return r
}

// readCapture reads a file of frames or of text.
func (in *input) readCapture(src *stream) error {
	source := &deadlineReader{stream: src, patience: pauseTime}
	r := in.newCaptureReader(source)
	raw, err := r.Unframed()
	for fault.IsTimeout(err) {
		raw, err = r.Unframed()
	}
	if err != nil {
		return err
	}
	if raw != nil {
		if scan := in.scannerFor(raw); scan != nil {
			source.patience = 0
			return in.readStream(scan(raw))
		}
	}
	return in.readRecords(r, source)
}

func (in *input) readRecords(r *capture.Reader, source *deadlineReader) error {
	text := copyFinder{in: in, scanners: in.loop.textScanners(), nameTime: in.timeInName()}
	for !in.stopped() {
		source.patience = pauseTime
		if text.holdsFrame() {
			source.patience = pauseTimeWithFrame
		}
		record, err := r.Next()
		switch {
		case in.count == 0 && in.ctx.Err() != nil && errors.Is(err, satcodec.ErrUnknown):
			// An input that is interrupted before its first frame has not failed.
		case err == nil || fault.As(err) != nil:
			in.takeRecord(r, record, err, &text)
		case fault.IsTimeout(err):
			text.pause()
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

func (in *input) takeRecord(r *capture.Reader, record *capture.Record, err error, text *copyFinder) {
	at := r.Place()
	if err == nil && in.Edited && r.IsResult() {
		err = errLateResult()
	}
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
	if in.ReuseResult && !in.isDetached() {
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
		live := fault.IsTimeout(err)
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
		default:
			return err
		}
	}
}
