package detect

import (
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/fault"
)

// byCallSign is the strength of a claim from a call sign, which beats any number of bytes.
const byCallSign = 1 << 30

// A claim is a definition's evidence for a frame.
type claim struct {
	satellite *satcodec.Satellite
	layers    *split
	strength  int
}

// framings returns the ways that a definition may take a frame. A definition describes the AX.25
// header and any checksum itself, so only KISS is taken off. The likeliest way comes first.
func framings(empty []split, b []byte) []split {
	whole := split{payload: b}
	inner, ok := removeDelimiters(whole)
	if !ok && len(b) > 0 && b[0] == 0 {
		inner, ok = removeKISS(whole)
	}
	switch {
	case !ok:
		return append(empty, whole)
	case inner.envelope.Delimited || hasCallSigns(inner.payload):
		return append(empty, inner, whole)
	}
	return append(empty, whole, inner)
}

// addressSize is that of a call sign and its SSID in AX.25.
const addressSize = 7

// addressAt reads an address, whatever the bits around it are. Satellites often get them wrong.
func addressAt(b []byte, offset int) (a ax25.Address) {
	if len(b) < offset+addressSize {
		return a
	}
	for i := range a.Call {
		a.Call[i] = b[offset+i] >> 1
	}
	a.SSID = b[offset+len(a.Call)] >> 1 & 0x0F
	return a
}

func hasCallSigns(b []byte) bool { return addressAt(b, 0).Valid() && addressAt(b, addressSize).Valid() }

// decodeWithDefinitions is Decode for a set that has some. docs/detection.md has the rule.
func (d Decoder) decodeWithDefinitions(b []byte) (*Result, error) {
	set := d.Set
	var space [4]split
	inGo, splits, errInGo := d.fitAmong(set.inGo, b, space[:0])
	if inGo != nil && set.proves(inGo) {
		return inGo, nil
	}
	r, err := set.decodeDefined(b)
	switch {
	case r != nil:
		return r, nil
	case inGo != nil || errInGo != nil:
		return inGo, errInGo
	case err != nil:
		return nil, err
	}
	// A frame that only has the size of a satellite with no checksum is no damaged one of that.
	checked := slices.IndexFunc(set.inGo, func(s satcodec.Satellite) bool { return !s.Checksummed })
	if checked < 0 {
		checked = len(set.inGo)
	}
	if splits == nil {
		splits = splitLayers(space[:0], b)
	}
	return d.diagnose(set.inGo[:checked], splits)
}

// decodeDefined returns neither a result nor an error for a frame that no definition has evidence for.
func (s *Set) decodeDefined(b []byte) (*Result, error) {
	var space [2]split
	ways := framings(space[:0], b)
	if len(s.defined) == 1 {
		return decodeNamed(&s.defined[0], ways)
	}
	return decodeClaimed(s.claims(ways))
}

// proves reports whether a result has a checksum or a call sign to show for it.
func (s *Set) proves(r *Result) bool {
	i := slices.IndexFunc(s.inGo, func(one satcodec.Satellite) bool { return one.Format == r.Message.Format() })
	return i < 0 || s.inGo[i].Checksummed || (&split{envelope: r.Envelope}).isFrom(&s.inGo[i])
}

// decodeNamed decodes a frame as a definition's, in the way for which it has the most evidence.
func decodeNamed(s *satcodec.Satellite, ways []split) (*Result, error) {
	best := claim{satellite: s, layers: &ways[0]}
	if len(ways) > 1 {
		usual, other := s.Definition.Evidence(ways[0].payload), s.Definition.Evidence(ways[1].payload)
		if other > usual {
			best.layers = &ways[1]
		}
	}
	return best.decode()
}

func (c claim) decode() (*Result, error) {
	if c.satellite.SpacePackets && hasCallSigns(c.layers.payload) {
		if inner, ok := removeAX25(*c.layers); ok {
			c.layers = &inner
		}
	}
	m, err := c.satellite.Decode(c.layers.payload)
	if err != nil {
		return nil, fault.Shift(err, c.layers.offset)
	}
	return &Result{Message: m, Envelope: c.layers.envelope}, nil
}

// claims returns the definitions that have evidence for a frame, the strongest first.
func (s *Set) claims(ways []split) (claims []claim) {
	for i := 0; i < len(ways) && len(s.byCallSign) > 0; i++ {
		way := &ways[i]
		for _, satellite := range s.byCallSign[addressAt(way.payload, addressSize).String()] {
			claims = append(claims, claim{satellite: satellite, layers: way, strength: byCallSign})
		}
	}
	for w := 0; w < len(ways) && claims == nil; w++ {
		for i := range s.defined {
			evidence := s.defined[i].Definition.Evidence(ways[w].payload)
			if evidence > 0 {
				claims = append(claims, claim{satellite: &s.defined[i], layers: &ways[w], strength: evidence})
			}
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return b.strength - a.strength })
	return claims
}

// decodeClaimed gives a frame to the strongest claim that decodes it. If none does, it returns the
// error of the strongest.
func decodeClaimed(claims []claim) (*Result, error) {
	var fits []fit
	var firstErr error
	for i, c := range claims {
		if len(fits) > 0 && c.strength < claims[i-1].strength {
			break
		}
		r, err := c.decode()
		if err == nil {
			fits = append(fits, fit{satellite: c.satellite, result: r})
		} else if firstErr == nil {
			firstErr = err
		}
	}
	switch {
	case len(fits) == 1:
		return fits[0].result, nil
	case len(fits) > 1:
		return nil, tie(fits)
	}
	return nil, firstErr
}
