package codectest

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// definitionSubject is for a satellite that was loaded from a file, whose samples are the templates.
//
// Some of its numbers may have no bits of their own in the frame, since they are written as digits
// or lie behind a process. So the content is the frame, then a word for each such number, and then a
// word that counts them. The vectors vary those like any other field.
func definitionSubject(satellite satcodec.Satellite) *subject {
	source := definitionSource{satelliteSource{satellite}}
	return &subject{
		format:    satellite.Format,
		templates: source.templates,
		inspect:   source.inspect,
		seal:      source.seal,
		open:      source.open,
		fit:       source.fit,
		repair:    satellite.Seal,
		damage:    source.damage,
		cut:       source.cut,
		varied:    map[string]bool{},
	}
}

// An indirectMessage has numbers that its Fields cannot place.
type indirectMessage interface {
	Indirect() (fields []satcodec.Field, bits []uint64)
	SetIndirect(bits []uint64) error
}

const wordSize = 8

type definitionSource struct{ satelliteSource }

func (s definitionSource) templates(*random) (all []template) {
	samples, _ := s.satellite.Definition.SampleFrames()
	for _, sample := range samples {
		m := ignoreError(s.satellite.Decode(sample.Frame))
		all = append(all, template{typeName: m.Type(), variant: sample.Variant, content: ignoreError(s.open(sample.Frame))})
	}
	return all
}

func indirectOf(m satcodec.Message) (fields []satcodec.Field, bits []uint64) {
	if indirect, ok := m.(indirectMessage); ok {
		return indirect.Indirect()
	}
	return nil, nil
}

func (s definitionSource) open(frame []byte) ([]byte, error) {
	m, err := s.satellite.Decode(frame)
	if err != nil {
		return nil, err
	}
	_, numbers := indirectOf(m)
	return joinContent(frame, numbers), nil
}

func joinContent(frame []byte, numbers []uint64) []byte {
	content := bytes.Clone(frame)
	for _, n := range append(numbers, uint64(len(numbers))) {
		content = binary.BigEndian.AppendUint64(content, n)
	}
	return content
}

func splitContent(content []byte) (frame []byte, numbers []uint64) {
	end := len(content) - wordSize
	count := int(binary.BigEndian.Uint64(content[end:]))
	start := end - count*wordSize
	for word := range slices.Chunk(content[start:end], wordSize) {
		numbers = append(numbers, binary.BigEndian.Uint64(word))
	}
	return bytes.Clone(content[:start]), numbers
}

func (s definitionSource) seal(content []byte) []byte {
	frame, numbers := splitContent(content)
	frame = s.satellite.Seal(frame)
	m, err := s.satellite.Decode(frame)
	indirect, ok := m.(indirectMessage)
	if err != nil || !ok || numbers == nil || indirect.SetIndirect(numbers) != nil {
		return frame
	}
	return ignoreError(m.AppendBinary(nil))
}

func (s definitionSource) fit(content []byte) []byte {
	frame := s.seal(content)
	fitted, err := s.open(frame)
	if err != nil {
		return joinContent(frame, nil)
	}
	return fitted
}

func (s definitionSource) inspect(_ string, content []byte) (view, error) {
	frame, _ := splitContent(content)
	m, err := s.satellite.Decode(frame)
	if err != nil {
		return view{}, err
	}
	v := view{typeName: m.Type(), fields: m.Fields(), readings: m.AppendReadings(nil)}
	indirect, _ := indirectOf(m)
	for i, f := range indirect {
		wordEnd := 8 * (len(frame) + (i+1)*wordSize)
		f.Offset, f.LittleEndian = wordEnd-f.Bits, false
		v.fields = append(v.fields, f)
	}
	return v, nil
}

// hasReading reports whether the suite is of a definition that gives a reading of some name.
func (s Suite) hasReading(name string) bool {
	if s.Satellite == nil || s.Satellite.Definition == nil {
		return false
	}
	return slices.ContainsFunc(s.Satellite.Types(), func(t satcodec.MessageType) bool {
		return slices.ContainsFunc(t.Readings, func(r satcodec.Reading) bool { return r.Name == name })
	})
}

// A Coverage says how much of a satellite its vectors reach.
type Coverage struct {
	// Readings counts the names that the satellite's types list. Missed has those that no vector gives.
	Readings int
	Missed   []string
	// Unreached has the cases and conditions of a definition that no vector takes, with their lines.
	Unreached []string
}

// Coverage returns what the vectors of the suite's Satellite reach, whatever its Count and Types.
func (s Suite) Coverage() (Coverage, error) {
	if s.Satellite == nil {
		return Coverage{}, layer.Unfit("Satellite", fault.None, "nil", "a satellite")
	}
	subject, err := s.subject()
	if err != nil {
		return Coverage{}, err
	}
	given := map[string]bool{}
	for _, t := range subject.templates(new(random)) {
		for _, r := range ignoreError(subject.inspect(t.typeName, t.content)).readings {
			given[r.Name] = true
		}
	}
	var c Coverage
	listed := map[string]bool{}
	for _, t := range s.Satellite.Types() {
		for _, r := range t.Readings {
			if !listed[r.Name] && !given[r.Name] {
				c.Missed = append(c.Missed, r.Name)
			}
			listed[r.Name] = true
		}
	}
	c.Readings = len(listed)
	if s.Satellite.Definition != nil {
		_, c.Unreached = s.Satellite.Definition.SampleFrames()
	}
	return c, nil
}

// String gives the count on one line, and then a line for each part that is not reached.
func (c Coverage) String() string {
	const mostNamed = 10
	text := fmt.Sprintf("the vectors reach %d of %s", c.Readings-len(c.Missed), fault.Count(c.Readings, "reading"))
	if len(c.Missed) > 0 {
		text += ", but not " + satcodec.Text(strings.Join(c.Missed[:min(len(c.Missed), mostNamed)], ", ")).String()
	}
	if len(c.Missed) > mostNamed {
		text += " and " + fault.Count(len(c.Missed)-mostNamed, "other")
	}
	for _, part := range c.Unreached {
		text += "\nno vector reaches " + part
	}
	return text
}
