package detect

import (
	"bytes"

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

// A peeling is one way to read some bytes as an envelope and a payload.
type peeling struct {
	envelope Envelope
	payload  []byte
	offset   int
}

func (p peeling) hasSoundHeader() bool {
	h := p.envelope.AX25
	return h != nil && h.Source.Valid() && h.Destination.Valid()
}

// peel returns every reading of b, those with a layer before those without it.
// The last is b as it stands.
func peel(b []byte) []peeling {
	all := []peeling{{payload: b}}
	for _, remove := range [...]func(peeling) (peeling, bool){removeDelimiters, removeKISS, removeFCS, removeAX25, removeCRC} {
		var next []peeling
		for _, p := range all {
			if inner, ok := remove(p); ok {
				next = append(next, inner)
			}
			next = append(next, p)
		}
		all = next
	}
	return all
}

func removeDelimiters(p peeling) (peeling, bool) {
	const frameEnd = 0xC0
	if n := len(p.payload); n < 3 || p.payload[0] != frameEnd || p.payload[n-1] != frameEnd || bytes.Count(p.payload, []byte{frameEnd}) != 2 {
		return p, false
	}
	f, err := kiss.Decode(p.payload)
	if err != nil || f.Command != kiss.Data {
		return p, false
	}
	typeByte := f.Port << 4
	return peeling{Envelope{Delimited: true, KISS: &typeByte}, f.Data, 2}, true
}

func removeKISS(p peeling) (peeling, bool) {
	if p.envelope.Delimited || len(p.payload) == 0 || kiss.Command(p.payload[0]&15) != kiss.Data {
		return p, false
	}
	typeByte := p.payload[0]
	return peeling{Envelope{KISS: &typeByte}, p.payload[1:], 1}, true
}

func removeFCS(p peeling) (peeling, bool) {
	if len(p.payload) < 2 {
		return p, false
	}
	found, want := checksum.TrailingX25(p.payload)
	// A Painani-2 frame ends in the same CRC, which is its own.
	own := resemblesPainani(p) && len(p.payload) > 2 && int(p.payload[2]) != len(p.payload)-2
	p.envelope.FCS, p.payload = true, p.payload[:len(p.payload)-2]
	return p, found == want && !own
}

func removeAX25(p peeling) (peeling, bool) {
	f, err := ax25.Decode(p.payload)
	if err != nil || f.Type != ax25.UI && f.Type != ax25.I {
		return p, false
	}
	size := len(p.payload) - len(f.Info)
	f.Info = nil
	p.envelope.AX25, p.payload, p.offset = f, p.payload[size:], p.offset+size
	return p, true
}

func removeCRC(p peeling) (peeling, bool) {
	const crcSize = 4
	coverage, ok := csp.V1.FindCRC(p.payload)
	if ok {
		p.envelope.CRC, p.payload = &coverage, p.payload[:len(p.payload)-crcSize]
	}
	return p, ok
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
