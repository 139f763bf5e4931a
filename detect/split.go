package detect

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/checksum"
)

// shortestLayered is a layer of one byte around a payload of one.
const shortestLayered = 2

// A split is one way to read some bytes as an envelope and a payload.
type split struct {
	envelope Envelope
	payload  []byte
	offset   int
}

// isFrom reports whether the AX.25 source is the satellite's.
func (p *split) isFrom(s *satcodec.Satellite) bool {
	if s.CallSign == "" || p.envelope.AX25 == nil {
		return false
	}
	source := p.envelope.AX25.Source.String()
	return source == s.CallSign || slices.Contains(s.OtherCallSigns, source)
}

func (p *split) resembles(s *satcodec.Satellite) bool { return p.isFrom(s) || s.Resembles(p.payload) }

func (p *split) hasLoneFCS() bool { return p.envelope.FCS && p.envelope.AX25 == nil }

func (p *split) hasSoundHeader() bool {
	h := p.envelope.AX25
	return h != nil && h.Source.Valid() && h.Destination.Valid()
}

// splitLayers returns every reading of b, those with a layer before those without it.
// The last is b as it stands. It uses the storage of empty.
func splitLayers(empty []split, b []byte) []split {
	all := append(empty, split{payload: b})
	if len(b) < shortestLayered {
		return all
	}
	for _, remove := range [...]func(split) (split, bool){removeDelimiters, removeKISS, removeFCS, removeAX25, removeCRC} {
		for i := len(all) - 1; i >= 0; i-- {
			if inner, ok := remove(all[i]); ok {
				all = slices.Insert(all, i, inner)
			}
		}
	}
	return all
}

func removeDelimiters(p split) (split, bool) {
	const frameEnd = 0xC0
	if n := len(p.payload); n < 3 || p.payload[0] != frameEnd || p.payload[n-1] != frameEnd || bytes.Count(p.payload, []byte{frameEnd}) != 2 {
		return p, false
	}
	f, err := kiss.Decode(p.payload)
	if err != nil || f.Command != kiss.Data {
		return p, false
	}
	typeByte := f.Port << 4
	return split{Envelope{Delimited: true, KISS: &typeByte}, f.Data, 2}, true
}

func removeKISS(p split) (split, bool) {
	if p.envelope.Delimited || len(p.payload) == 0 || kiss.Command(p.payload[0]&15) != kiss.Data {
		return p, false
	}
	typeByte := p.payload[0]
	return split{Envelope{KISS: &typeByte}, p.payload[1:], 1}, true
}

func removeFCS(p split) (split, bool) {
	if len(p.payload) < 2 {
		return p, false
	}
	found, want := checksum.TrailingX25(p.payload)
	p.envelope.FCS, p.payload = true, p.payload[:len(p.payload)-2]
	return p, found == want
}

func removeAX25(p split) (split, bool) {
	if len(p.payload) < hdlc.MinFrameSize {
		return p, false
	}
	f, err := ax25.Decode(p.payload)
	if err != nil || f.Type != ax25.UI && f.Type != ax25.I {
		return p, false
	}
	size := len(p.payload) - len(f.Info)
	f.Info = nil
	p.envelope.AX25, p.payload, p.offset = f, p.payload[size:], p.offset+size
	return p, true
}

func removeCRC(p split) (split, bool) {
	const crcSize = 4
	coverage, ok := csp.V1.FindCRC(p.payload)
	if ok {
		p.envelope.CRC, p.payload = &coverage, p.payload[:len(p.payload)-crcSize]
	}
	return p, ok
}
