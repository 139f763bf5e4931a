package detect

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

// A satellite is how one format is recognised.
type satellite struct {
	format   satcodec.Format
	checked  bool // its frames have a checksum
	messages func() []satcodec.Message
	decode   func(Decoder, []byte) (*Result, error)
	// resembles is true of its frames, and of most damaged ones.
	resembles func(peeling) bool
	// convinces, if set, is what detection asks of a message beyond decoding.
	convinces func(satcodec.Message, peeling) bool
}

// The strongest evidence comes first.
var satellites = [...]satellite{
	{aistech.Format, true, aistech.Messages, decodeAistech, resemblesAistech, nil},
	{painani.Format, true, painani.Messages, decodePainani, resemblesPainani, nil},
	{uosat.Format, true, uosat.Messages, decodeUoSAT, resemblesUoSAT, convincesUoSAT},
	{eseo.Format, false, eseo.Messages, decodeESEO, resemblesESEO, nil},
	{origami.Format, false, origami.Messages, decodeOrigami, resemblesOrigami, nil},
}

// admits reports whether the satellite's frames can come in an envelope. With no
// checksum, only the usual KISS byte is told from a frame's first byte.
func (s *satellite) admits(e Envelope) bool {
	return (e.CRC == nil || s.format == aistech.Format) && (s.checked || e.KISS == nil || *e.KISS == 0 || e.AX25 != nil || e.Delimited)
}

func result[M satcodec.Message](m M, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	return &Result{Message: m}, nil
}

func decodeAistech(d Decoder, b []byte) (*Result, error) {
	return result(aistech.Decoder{AllowDamaged: d.AllowDamaged}.Decode(b))
}

// resemblesAistech looks for the usual addresses, or a length field that fits.
func resemblesAistech(p peeling) bool {
	const lengthAt, overhead = 13, 22
	b := p.payload
	return bytes.HasPrefix(b, []byte{0x82, 0xF3}) || len(b) > overhead && int(binary.BigEndian.Uint16(b[lengthAt:])) == len(b)-overhead
}

func decodePainani(d Decoder, b []byte) (*Result, error) {
	if d.ReplyTo != nil {
		if r, err := result(painani.DecodeReply(d.ReplyTo, b)); err == nil {
			return r, nil
		}
	}
	all, err := painani.Meanings(b)
	if err != nil {
		return nil, err
	}
	return &Result{Message: all[0], Also: all[1:]}, nil
}

func resemblesPainani(p peeling) bool { return bytes.HasPrefix(p.payload, []byte("MX")) }

func decodeUoSAT(_ Decoder, b []byte) (*Result, error) { return result(uosat.Decode(b)) }

const lastUoSATChannel = 72

func fromUoSAT(p peeling) bool {
	return p.envelope.AX25 != nil && p.envelope.AX25.Source == uosat.NewAX25().Source
}

// resemblesUoSAT allows one item of an undefined type, as damage may make.
func resemblesUoSAT(p peeling) bool {
	b := p.payload
	if fromUoSAT(p) || len(b) < 12 || b[5] != 0x20 || b[4] > lastUoSATChannel {
		return fromUoSAT(p)
	}
	undefined := 0
	for i := 7; i < len(b)-2; i += 2 {
		if uosat.ItemType(b[i]>>4) > uosat.SetChannel {
			undefined++
		}
	}
	return undefined <= 1
}

func convincesUoSAT(m satcodec.Message, p peeling) bool {
	return fromUoSAT(p) || !slices.ContainsFunc(m.(*uosat.Packet).Items, func(i uosat.Item) bool { return i.Type > uosat.SetChannel })
}

func decodeESEO(_ Decoder, b []byte) (*Result, error) { return result(eseo.Decode(b)) }

func resemblesESEO(p peeling) bool { return len(p.payload) == eseo.FrameSize }

func decodeOrigami(d Decoder, b []byte) (*Result, error) {
	return result(origami.Decoder{Wide: d.Wide}.Decode(b))
}

// resemblesOrigami asks for a plausible beacon of either size, since the size
// alone says too little to blame the satellite for.
func resemblesOrigami(p peeling) bool {
	if len(p.payload) != 23 && len(p.payload) != 24 {
		return false
	}
	b, err := origami.Decode(p.payload[:23])
	return err == nil && b.Plausible()
}
