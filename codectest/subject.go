package codectest

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
)

// A subject is what this package knows of one format. Its content is the bytes
// that fields lie in: the frame itself, or what a link or KISS wraps.
type subject struct {
	format    satcodec.Format
	specimens func(*random) []specimen
	// inspect reads content. typeName, if not empty, settles look-alikes.
	inspect func(typeName string, content []byte) (view, error)
	// seal makes a frame of any content, with sound lengths and checksums. It may
	// change the content.
	seal func(content []byte) []byte
	// open undoes seal; nil if a frame is its own content.
	open func(frame []byte) ([]byte, error)
	// damage spoils a sound frame in each way but truncation.
	damage func(r *random, frame []byte) []damage
	// damageSince2, if not nil, gives the ways that version 2 of the vectors adds.
	damageSince2 func(frame []byte) []damage
	// cut judges the first n bytes of a sound frame, or returns "" if they are
	// another sound frame. If nil, they are always to be rejected.
	cut func(frame []byte, n int) Verdict
}

// A specimen is the content that the vectors of one type and variant start from.
type specimen struct {
	typeName, variant string
	content           []byte
	realisticOnly     bool // it gets one realistic vector, and no others
	omits             bool // it lacks readings that the first of its type has
}

// A view is what some content says.
type view struct {
	typeName   string
	fields     []satcodec.Field
	readings   []satcodec.Reading
	doubt      string // why a decoder may refuse it, if it may
	refusal    string // why the content is no frame, if it is none
	firstDoubt string // a reason that goes before any other
}

type damage struct {
	kind    Case
	verdict Verdict
	reason  string
	frame   []byte
}

func layerSubjects() []subject { return slices.Concat(layers(), linkLayers(), []subject{pusSubject()}) }

// Formats returns the formats that have vectors: the five satellites, then the
// layers ax25, kiss, csp, csp2 and ccsds, then the links, then pus.
func Formats() []satcodec.Format {
	formats := detect.Formats()
	for _, s := range layerSubjects() {
		formats = append(formats, s.format)
	}
	return formats
}

// subject returns what the suite is about.
func (s Suite) subject() (*subject, error) {
	if s.CRCCoverage != csp.CoverData && (s.Satellite != nil || s.Format != csp.Format && s.Format != FormatCSP2) {
		return nil, layer.Unfit("CRCCoverage", fault.None, "the format "+fault.Quote(s.Format), "csp or csp2")
	}
	if s.Satellite != nil {
		if err := checkSatellite(*s.Satellite); err != nil {
			return nil, err
		}
		return satelliteSubject(*s.Satellite), nil
	}
	if satellite, err := (*detect.Set)(nil).Lookup(s.Format); err == nil {
		return satelliteSubject(satellite), nil
	}
	switch s.Format {
	case csp.Format:
		return cspSubject(s.Format, csp.Codec{Version: csp.V1, Coverage: s.CRCCoverage}), nil
	case FormatCSP2:
		return cspSubject(s.Format, csp.Codec{Version: csp.V2, Coverage: s.CRCCoverage}), nil
	}
	for _, one := range layerSubjects() {
		if one.format == s.Format {
			return &one, nil
		}
	}
	return nil, layer.New(satcodec.ErrUnknown, "Format", fault.None, fault.Quote(s.Format), fmt.Sprint("one of ", Formats()))
}

// read returns a copy of a frame's content, and what that says.
func (s *subject) read(typeName string, frame []byte) (content []byte, v view, err error) {
	if content = bytes.Clone(frame); s.open != nil {
		if content, err = s.open(frame); err != nil {
			return nil, view{}, err
		}
	}
	v, err = s.inspect(typeName, content)
	return content, v, err
}

// sound takes the result of encoding or reading one of this package's own
// frames. None depends on the caller for its structure, and the tests run them all.
func sound[T any](v T, _ error) T { return v }

// padded returns a copy of b, with zeros added if it is shorter than least.
func padded(b []byte, least int) []byte {
	longer := make([]byte, max(len(b), least))
	copy(longer, b)
	return longer
}

// resized returns a copy of b that is padded or cut to a size within the limits.
func resized(b []byte, least, most int) []byte {
	return padded(b[:min(len(b), most)], least)
}

// edited returns a copy of frame with the bits of mask flipped in one byte.
func edited(frame []byte, at int, mask byte) []byte {
	frame = bytes.Clone(frame)
	frame[at] ^= mask
	return frame
}

// flipped has one bit wrong in frame[from:to], which a checksum covers.
func flipped(r *random, frame []byte, from, to int, where string) damage {
	at := from + r.below(to-from)
	return damage{WrongChecksum, Reject, fmt.Sprintf("a bit is wrong in %s, at byte %d", where, at), edited(frame, at, 1<<r.below(8))}
}

// leftover never adds two bytes, which might happen to be a sound FCS.
func leftover(frame []byte, verdict Verdict) (all []damage) {
	for _, extra := range []string{"\x55", "\x55\xAA\x55\xAA"} {
		all = append(all, damage{Leftover, verdict, fault.Bytes(len(extra)) + " after the frame", append(bytes.Clone(frame), extra...)})
	}
	return all
}
