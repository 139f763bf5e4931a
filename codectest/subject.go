package codectest

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
)

// A subject is what this package knows of one format. Its content is the bytes
// that fields lie in: the frame itself, or what a link or KISS wraps.
type subject struct {
	format    satcodec.Format
	templates func(*random) []template
	// inspect reads content. typeName, if not empty, settles look-alikes.
	inspect func(typeName string, content []byte) (view, error)
	// seal makes a frame of any content, with valid lengths and checksums. It may
	// change the content.
	seal func(content []byte) []byte
	// fit, if not nil, returns the content that the frame from seal holds.
	fit func(content []byte) []byte
	// open undoes seal; nil if a frame is its own content.
	open func(frame []byte) ([]byte, error)
	// repair, if not nil, makes a frame of any bytes, which need not be content.
	repair func(frame []byte) []byte
	// varied, if not nil, has the keys of the fields that the models so far vary. It is for templates
	// that have many fields in common, so that each is varied alone in only the first.
	varied map[string]bool
	// damage spoils a valid frame in each way but truncation.
	damage func(r *random, frame []byte) []judgedFrame
	// damageSince2, if not nil, gives the ways that version 2 of the vectors adds.
	damageSince2 func(frame []byte) []judgedFrame
	// cut judges the first n bytes of a valid frame. If nil, they are always to be rejected.
	cut func(frame []byte, n int) Verdict
	// tailoring is nil unless the format leaves choices to the mission.
	tailoring *tailoring
}

// stillValid is the verdict of cut on bytes that are another valid frame. They get no vector.
const stillValid Verdict = ""

// layerSubjects returns the layers and the links that have recipes.
func layerSubjects() []*subject {
	all := []*subject{
		ax25Subject(),
		kissSubject(),
		cspSubject(csp.Format, csp.Codec{Version: csp.V1}),
		cspSubject(FormatCSP2, csp.Codec{Version: csp.V2}),
		packetSubject(),
	}
	for _, recipe := range linkRecipes() {
		all = append(all, recipe.subject())
	}
	return append(all, pusSubject(pus.Codec{}))
}

// Formats returns the formats that have vectors: the five satellites, then the
// layers ax25, kiss, csp, csp2 and ccsds, the links ax100, ao40, hdlc and g3ruh, then
// pus, the rest of [radio.DefaultLinks], and the layers tm, aos, tc and cltu.
func Formats() []satcodec.Format {
	formats := detect.Formats()
	for _, s := range layerSubjects() {
		formats = append(formats, s.format)
	}
	for _, name := range radio.DefaultLinks().Names() {
		if !slices.Contains(formats, name) {
			formats = append(formats, name)
		}
	}
	return append(formats, tm.Format, aos.Format, tc.Format, FormatCLTU)
}

// subject returns what the suite is about.
func (s Suite) subject() (*subject, error) {
	if err := s.checkOptions(); err != nil {
		return nil, err
	}
	if s.Satellite != nil && s.Link != nil {
		return nil, layer.Unfit("Satellite and Link", fault.None, "both", "one at most")
	}
	if s.Link != nil {
		return linkSubject(*s.Link)
	}
	if s.Satellite != nil {
		if err := checkSatellite(*s.Satellite); err != nil {
			return nil, err
		}
		return satelliteSubject(*s.Satellite), nil
	}
	var builtin *detect.Set // a nil set has the five
	if satellite, err := builtin.Lookup(s.Format); err == nil {
		return satelliteSubject(satellite), nil
	}
	switch s.Format {
	case csp.Format:
		return cspSubject(s.Format, csp.Codec{Version: csp.V1, Coverage: s.CRCCoverage}), nil
	case FormatCSP2:
		return cspSubject(s.Format, csp.Codec{Version: csp.V2, Coverage: s.CRCCoverage}), nil
	case FormatPUS:
		return pusSubject(s.PUS), nil
	case tm.Format:
		return tmSubject(s.TM)
	case aos.Format:
		return aosSubject(s.AOS)
	case tc.Format:
		return tcSubject(s.TC), nil
	case FormatCLTU:
		return cltuSubject(s.CLTU, s.TC), nil
	}
	for _, one := range layerSubjects() {
		if one.format == s.Format {
			return one, nil
		}
	}
	if l, err := radio.DefaultLinks().Lookup(s.Format); err == nil {
		return linkSubject(l)
	}
	return nil, layer.New(satcodec.ErrUnknown, "Format", fault.None, fault.Quote(s.Format), fmt.Sprint("one of ", Formats()))
}

// checkOptions refuses an option that is out of range, or is for another format.
func (s Suite) checkOptions() error {
	for _, option := range []struct {
		name   string
		isSet  bool
		layers []string
	}{
		{name: "CRCCoverage", isSet: s.CRCCoverage != csp.CoverData, layers: []string{"csp", "csp2"}},
		{name: "PUS", isSet: s.PUS != pus.Codec{}, layers: []string{"pus"}},
		{name: "TM", isSet: s.TM != tm.Codec{}, layers: []string{"tm"}},
		{name: "AOS", isSet: s.AOS != aos.Codec{}, layers: []string{"aos"}},
		{name: "TC", isSet: s.TC != tc.Codec{}, layers: []string{"tc", "cltu"}},
		{name: "CLTU", isSet: s.CLTU != tc.CLTU{}, layers: []string{"cltu"}},
	} {
		applies := s.Satellite == nil && s.Link == nil && slices.Contains(option.layers, string(s.Format))
		if option.isSet && !applies {
			return layer.Unfit(option.name, fault.None, "the format "+fault.Quote(s.Format), strings.Join(option.layers, " or "))
		}
	}
	return validatePUS(s.PUS)
}

// read returns a copy of a frame's content, and what that says.
func (s *subject) read(typeName string, frame []byte) (content []byte, v view, err error) {
	content = bytes.Clone(frame)
	if s.open != nil {
		content, err = s.open(frame)
		if err != nil {
			return nil, view{}, err
		}
	}
	v, err = s.inspect(typeName, content)
	return content, v, err
}

// ignoreError takes the result of encoding or reading one of this package's own
// frames. None depends on the caller for its structure, and the tests run them all.
func ignoreError[T any](v T, _ error) T { return v }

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
