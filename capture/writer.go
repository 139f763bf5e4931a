package capture

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Writer writes frames in one form.
type Writer struct {
	w    io.Writer
	form Form
	buf  []byte
}

// NewWriter returns a Writer that gives w one Write for each frame, and writes
// the file's header if the form has one.
//
// [Hex] keeps no times. [SatNOGS] keeps them to the second, [KISS] to the
// millisecond, and [Pcap], of link type 3, to the microsecond. Every pcap
// record has a time, so there the first instant of 1970 stands for none.
func NewWriter(w io.Writer, form Form) (*Writer, error) {
	switch form {
	case Hex, KISS, SatNOGS:
	case Pcap:
		const version = 2 | 4<<16
		if err := binary.Write(w, binary.LittleEndian, [...]uint32{pcapMagic, version, 0, 0, MaxFrame, linkAX25}); err != nil {
			return nil, err
		}
	default:
		return nil, layer.New(satcodec.ErrUnknown, "Form", fault.None, fault.Quote(form), "one that can be written: hex, kiss, satnogs or pcap")
	}
	return &Writer{w: w, form: form}, nil
}

// Write writes a frame. One that the form cannot hold is a range error.
func (w *Writer) Write(r *Record) (err error) {
	if r.IsText || len(r.Data) == 0 || len(r.Data) > MaxFrame {
		return layer.Unfit("frame", fault.None, fault.Bytes(len(r.Data)), "1 to "+strconv.Itoa(MaxFrame)+" that are not text")
	}
	var seconds int64
	if !r.Time.IsZero() && w.form != Hex {
		seconds = r.Time.Unix()
		if seconds < 0 || seconds > math.MaxUint32 {
			return layer.Unfit("time", fault.None, r.Time.Format(time.RFC3339), "1970 to 2106")
		}
	}
	b := w.buf[:0]
	switch w.form {
	case Hex:
		b = append(hex.AppendEncode(b, r.Data), '\n')
	case SatNOGS:
		if !r.Time.IsZero() {
			b = r.Time.UTC().AppendFormat(b, time.DateTime)
		}
		b = append(b, '|')
		b = fmt.Appendf(b, "%X\n", r.Data)
	case KISS:
		b, err = (&kiss.Frame{Data: r.Data, Time: r.Time}).AppendBinary(b)
	default:
		microseconds, size := r.Time.Nanosecond()/1e3, len(r.Data)
		for _, word := range [...]uint32{uint32(seconds), uint32(microseconds), uint32(size), uint32(size)} {
			b = binary.LittleEndian.AppendUint32(b, word)
		}
		b = append(b, r.Data...)
	}
	w.buf = b
	if err == nil {
		_, err = w.w.Write(b)
	}
	return err
}
