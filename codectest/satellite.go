package codectest

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
)

// satelliteSubject derives all that is needed from a satellite's value. The five
// add their recipes to that.
func satelliteSubject(satellite satcodec.Satellite) *subject {
	if satellite.Definition != nil {
		return definitionSubject(satellite)
	}
	source := satelliteSource{satellite}
	s := &subject{format: satellite.Format, seal: satellite.Seal}
	if isBuiltin(satellite) {
		s.templates = source.newMessages
		s.inspect = source.inspect
		applyRecipe(s)
		return s
	}
	s.templates = source.filledMessages
	s.inspect = source.inspectWithoutDoubt
	s.damage = source.damage
	s.cut = source.cut
	return s
}

// A satelliteSource gives the parts of a subject that need only a satellite's value.
type satelliteSource struct{ satellite satcodec.Satellite }

func (s satelliteSource) newMessages(*random) (all []template) {
	for _, m := range s.satellite.Messages() {
		all = append(all, templateOf(m, ""))
	}
	return all
}

func (s satelliteSource) inspect(_ string, content []byte) (view, error) {
	m, err := s.satellite.Decode(content)
	if err != nil {
		return view{}, err
	}
	return viewOf(m), nil
}

// inspectWithoutDoubt is for a user's satellite, whose type may be called Debug too.
func (s satelliteSource) inspectWithoutDoubt(typeName string, content []byte) (view, error) {
	v, err := s.inspect(typeName, content)
	v.doubt = ""
	return v, err
}

func (s satelliteSource) decodes(frame []byte) bool {
	_, err := s.satellite.Decode(bytes.Clone(frame))
	return err == nil
}

// damage keeps only what the satellite's own decoder refuses.
func (s satelliteSource) damage(r *random, frame []byte) []judgedFrame {
	all := leftovers(frame, Reject)
	if s.satellite.Checksummed && len(frame) > 1 {
		last := len(frame) - 1
		all = append(all,
			wrongBit(r, frame, last, len(frame), "the last byte"),
			wrongBit(r, frame, 0, last, "the frame"),
		)
	}
	return slices.DeleteFunc(all, func(j judgedFrame) bool { return s.decodes(j.frame) })
}

func (s satelliteSource) cut(frame []byte, n int) Verdict {
	if s.decodes(frame[:n]) {
		return stillValid
	}
	return Reject
}

// isBuiltin tells the five from a user's satellite that has one of their names. That may
// be a changed copy, so it must have the same messages, and seal and decode them alike.
func isBuiltin(satellite satcodec.Satellite) bool {
	var builtin *detect.Set // a nil set has the five
	own, err := builtin.Lookup(satellite.Format)
	if err != nil {
		return false
	}
	return slices.EqualFunc(own.Messages(), satellite.Messages(), func(ours, theirs satcodec.Message) bool {
		frame := own.Seal(ignoreError(ours.AppendBinary(nil)))
		sealsAlike := bytes.Equal(frame, satellite.Seal(ignoreError(theirs.AppendBinary(nil))))
		decodesAlike := reflect.DeepEqual(ignoreError(own.Decode(frame)), ignoreError(satellite.Decode(frame)))
		return reflect.TypeOf(ours) == reflect.TypeOf(theirs) && sealsAlike && decodesAlike
	})
}

// checkSatellite refuses a definition that vectors cannot be made from.
func checkSatellite(satellite satcodec.Satellite) error {
	if err := satellite.Validate(); err != nil {
		return err
	}
	if satellite.Definition != nil {
		return checkDefinition(satellite)
	}
	for _, m := range satellite.Messages() {
		frame, err := m.AppendBinary(nil)
		if err == nil {
			m, err = satellite.Decode(satellite.Seal(bytes.Clone(frame)))
		}
		if err != nil {
			found := "one that does not encode, seal and decode (" + err.Error() + ")"
			return layer.Syntax("Messages", fault.None, found, "sound messages")
		}
		for _, f := range m.Fields() {
			if !liesWithin(&f, frame) || !hasUsableWidth(&f) {
				found := fmt.Sprintf("%d bits at bit %d", f.Bits, f.Offset)
				return layer.Syntax(m.Type()+"."+f.Name, fault.None, found, "a field within its frame")
			}
		}
	}
	return nil
}

func checkDefinition(satellite satcodec.Satellite) error {
	samples, _ := satellite.Definition.SampleFrames()
	if len(samples) == 0 {
		return layer.Syntax("Satellite", fault.None, "a definition for which no valid frame was found", "one whose checks a frame can meet")
	}
	return nil
}

func hasUsableWidth(f *satcodec.Field) bool {
	if isNumber(f) {
		return f.Bits >= 1 && f.Bits <= 64
	}
	return f.Bits >= 0
}
