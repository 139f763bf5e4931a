package detect

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// An Envelope is the optional layers around a message, from the outside in. The
// zero Envelope is none.
type Envelope struct {
	Delimited bool          `json:",omitempty"` // a whole KISS frame, with its C0 bytes and escapes
	KISS      *uint8        `json:",omitempty"` // the type byte of a KISS data frame
	FCS       bool          `json:",omitempty"` // HDLC's frame check sequence follows
	AX25      *ax25.Frame   `json:",omitempty"` // the header of an I or UI frame, with no Info
	CRC       *csp.Coverage `json:",omitempty"` // a CSP CRC follows, and covers this
}

// suits reports whether a satellite's frames can come in the envelope. With no
// checksum, only the usual KISS byte is told from a frame's first byte.
func (e Envelope) suits(s *satcodec.Satellite) bool {
	if e.CRC != nil && !s.OptionalCRC {
		return false
	}
	return s.Checksummed || e.KISS == nil || *e.KISS == 0 || e.AX25 != nil || e.Delimited
}

func (e Envelope) check() error {
	switch {
	case e.KISS != nil && kiss.Command(*e.KISS&15) != kiss.Data:
		return layer.Unfit("Envelope.KISS", 0, fault.Hex(uint32(*e.KISS), 1), "the type byte of a data frame")
	case e.Delimited && e.KISS == nil:
		return layer.Unfit("Envelope.KISS", 0, "none", "a type byte between the delimiters")
	case e.AX25 != nil && (len(e.AX25.Info) > 0 || e.AX25.Type != ax25.UI && e.AX25.Type != ax25.I):
		return layer.Unfit("Envelope.AX25", 0, "another frame", "the header of an I or UI frame")
	case e.CRC != nil && *e.CRC > csp.CoverHeaderAndData:
		return layer.Range("Envelope.CRC", fault.None, int64(*e.CRC), 0, 1)
	}
	return nil
}

func (e Envelope) append(b []byte, m satcodec.Message) ([]byte, error) {
	if e == (Envelope{}) {
		return m.AppendBinary(b)
	}
	if err := e.check(); err != nil {
		return b, err
	}
	inner, err := m.AppendBinary(nil)
	if err == nil && e.CRC != nil {
		var p *csp.Packet
		if p, err = (csp.Codec{CRC: csp.Never}).Decode(inner); err == nil {
			inner, err = csp.Codec{CRC: csp.Always, Coverage: *e.CRC}.Append(nil, p)
		}
	}
	if err == nil && e.AX25 != nil {
		f := *e.AX25
		f.Info = inner
		inner, err = ax25.Encode(&f)
	}
	if err != nil {
		return b, err
	}
	if e.FCS {
		inner = checksum.AppendX25(inner, 0)
	}
	if e.Delimited {
		return (&kiss.Frame{Port: *e.KISS >> 4, Data: inner}).AppendBinary(b)
	} else if e.KISS != nil {
		b = append(b, *e.KISS)
	}
	return append(b, inner...), nil
}
