// Package detect finds which satellite sent some bytes, and decodes them.
//
// It goes by structure and checksum, and says "unknown" before it guesses. A
// frame gives the same message with or without the layers that tools leave on
// it, which are kept as its [Envelope]. It knows the library's five satellites,
// or those of a [Set]. docs/detection.md has the rules, and the rate of false
// detections.
package detect

import (
	"errors"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
)

const layer fault.Layer = "detect"

// Decode decodes a frame of any of the five satellites. If it looks like a damaged
// frame of one, the error is that satellite's; else it is [satcodec.ErrUnknown].
func Decode(b []byte) (*Result, error) { return Decoder{}.Decode(b) }

// A Decoder decodes frames with options.
type Decoder struct {
	// Format, if set, is the satellite, and only the envelope is detected.
	Format satcodec.Format
	// ReplyTo, if set, is the Painani-2 command that was sent. A frame that can
	// answer it is taken as its reply.
	ReplyTo painani.Command
	// AllowDamaged decodes a frame whose checksum is wrong, where its satellite
	// can do that. Of the five, Aistechsat-2 can.
	AllowDamaged bool
	// Wide takes OrigamiSat-1's beacons as 24 bytes.
	Wide bool
	// Set has the satellites to choose from. If it is nil, they are the five.
	Set *Set
}

// Decode is the function [Decode], with the options. If several satellites of the set fit
// the frame equally, the error names them, and is [satcodec.ErrUnknown].
func (d Decoder) Decode(b []byte) (*Result, error) {
	if d.Format == "" && d.Set.hasDefinitions() {
		return d.decodeWithDefinitions(b)
	}
	if d.Format == "" {
		return d.decodeAmong(d.Set.all(), b)
	}
	named, err := d.Set.find(d.Format)
	if err != nil {
		return nil, err
	}
	if named[0].Definition != nil {
		var space [2]split
		return decodeNamed(&named[0], framings(space[:0], b))
	}
	return d.decodeAmong(named, b)
}

// decodeAmong is Decode for satellites that are written in Go.
func (d Decoder) decodeAmong(candidates []satcodec.Satellite, b []byte) (*Result, error) {
	var space [4]split
	r, splits, err := d.fitAmong(candidates, b, space[:0])
	if r != nil || err != nil {
		return r, err
	}
	return d.diagnose(candidates, splits)
}

// fitAmong returns the result of the satellite that a frame fits, or an error if several do. If none
// does, it returns the frame's splits, in the storage of empty.
func (d Decoder) fitAmong(candidates []satcodec.Satellite, b []byte, empty []split) (_ *Result, splits []split, _ error) {
	var fits []fit
	strict := d
	strict.AllowDamaged = false
	for i := range candidates {
		s := &candidates[i]
		if len(fits) > 0 && fits[0].satellite.Checksummed && !s.Checksummed {
			break // a checksum decides
		}
		var r *Result
		if s.Checksummed {
			// Most frames are bare, and this spares them the search for layers.
			r = strict.try(s, &split{payload: b})
		}
		if r == nil && splits == nil {
			splits = splitLayers(empty, b)
		}
		for j := 0; r == nil && j < len(splits); j++ {
			r = strict.try(s, &splits[j])
		}
		if r == nil {
			continue
		}
		if !d.Set.mayOverlap() {
			return r, nil, nil
		}
		fits = append(fits, fit{s, r})
	}
	if len(fits) == 0 {
		return nil, splits, nil
	}
	r, err := bestFit(fits, b)
	return r, nil, err
}

// try returns the result if the payload is a sound frame of the satellite.
func (d Decoder) try(s *satcodec.Satellite, p *split) *Result {
	detecting := d.Format == ""
	if detecting && !p.resembles(s) || !p.envelope.suits(s) {
		return nil
	}
	r, err := d.decode(s, p.payload)
	if err != nil {
		return nil
	}
	if detecting && s.Plausible != nil && !p.isFrom(s) && !s.Plausible(r.Message) {
		return nil
	}
	r.Envelope = p.envelope
	return r
}

func (d Decoder) decode(s *satcodec.Satellite, b []byte) (*Result, error) {
	if d.ReplyTo != nil && s.Format == d.ReplyTo.Format() {
		if reply, err := painani.DecodeReply(d.ReplyTo, b); err == nil {
			return &Result{Message: reply}, nil
		}
	}
	decode := s.Decode
	switch {
	case d.AllowDamaged && s.DecodeDamaged != nil:
		decode = s.DecodeDamaged
	case d.Wide && s.Format == origami.Format:
		decode = variant.Decoder(origami.Decoder{Wide: true}.Decode)
	case s.Meanings != nil:
		all, err := s.Meanings(b)
		if err == nil && len(all) > 0 {
			return &Result{Message: all[0], Also: all[1:]}, nil
		}
	}
	m, err := decode(b)
	if err == nil && variant.IsNil(m) {
		err = fault.Layer(s.Format).Syntax("Decode", fault.None, "neither a message nor an error", "one of them")
	}
	if err != nil {
		return nil, err
	}
	return &Result{Message: m}, nil
}

// diagnose says what is wrong with a frame that is no satellite's as it stands.
func (d Decoder) diagnose(candidates []satcodec.Satellite, splits []split) (*Result, error) {
	// With no AX.25 header, what passes for an FCS is more likely the frame's own CRC.
	slices.SortStableFunc(splits, func(a, b split) int { return int(layout.Bit(a.hasLoneFCS())) - int(layout.Bit(b.hasLoneFCS())) })
	for i := range candidates {
		s := &candidates[i]
		for j := range splits {
			if p := &splits[j]; p.resembles(s) && p.envelope.suits(s) {
				if r, err := d.explainSplit(s, splits, j); r != nil || err != nil {
					return r, err
				}
			}
		}
	}
	likeliest := slices.IndexFunc(splits, func(p split) bool { return p.hasSoundHeader() })
	if likeliest < 0 {
		likeliest = slices.IndexFunc(splits, func(p split) bool { return p.envelope == Envelope{} })
	}
	if d.Format != "" {
		if r, err := d.explainSplit(&candidates[0], splits, likeliest); r != nil || err != nil {
			return r, err
		}
	}
	found := fault.Bytes(len(splits[likeliest].payload))
	if h := splits[likeliest].envelope.AX25; h != nil {
		found += " in an AX.25 frame from " + h.Source.String()
	}
	return nil, layer.New(satcodec.ErrUnknown, "", fault.None, found, d.Set.want())
}

// explainSplit is explain for one of a frame's splits. If the satellite's messages include
// their AX.25 header, that stays on, since without it every checksum seems to be wrong.
func (d Decoder) explainSplit(s *satcodec.Satellite, splits []split, i int) (*Result, error) {
	if splits[i].envelope.AX25 == nil {
		return d.explain(s, splits[i])
	}
	some, all := haveOwnAX25(s.Messages())
	if !some {
		return d.explain(s, splits[i])
	}
	outer := splits[i].envelope
	outer.AX25, outer.CRC = nil, nil
	whole := slices.IndexFunc(splits, func(p split) bool { return p.envelope == outer })
	r, err := d.explain(s, splits[whole])
	if !all && errors.Is(err, satcodec.ErrChecksum) {
		return d.explain(s, splits[i]) // it may be of a type that has no header
	}
	return r, err
}

func haveOwnAX25(messages []satcodec.Message) (some, all bool) {
	all = true
	for _, m := range messages {
		_, own := layout.OwnHeaders(m)
		some = some || own.AX25 != nil
		all = all && own.AX25 != nil
	}
	return some, all
}

// explain returns a satellite's error for a payload, or its damaged message. It
// returns neither if the payload decodes.
func (d Decoder) explain(s *satcodec.Satellite, p split) (*Result, error) {
	r, err := d.decode(s, p.payload)
	if err == nil && r.Damaged() {
		r.Envelope = p.envelope
		return r, nil
	}
	return nil, fault.Shift(err, p.offset)
}
