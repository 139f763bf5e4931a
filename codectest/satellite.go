package codectest

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
)

// satelliteSubject derives all that is needed from a satellite's value. The five
// add their recipes to that.
func satelliteSubject(satellite satcodec.Satellite) *subject {
	s := &subject{format: satellite.Format, seal: satellite.Seal}
	builtin := isBuiltin(satellite)
	s.specimens = func(*random) (all []specimen) {
		if !builtin {
			return usersSpecimens(satellite)
		}
		for _, m := range satellite.Messages() {
			all = append(all, specimenOf(m, ""))
		}
		return all
	}
	s.inspect = func(_ string, b []byte) (view, error) {
		m, err := satellite.Decode(b)
		if err != nil {
			return view{}, err
		}
		v := viewOf(m)
		if !builtin {
			v.doubt = "" // a user's type may be called Debug too
		}
		return v, nil
	}
	// Only what the satellite's own decoder refuses counts as damage.
	decodes := func(frame []byte) bool {
		_, err := satellite.Decode(bytes.Clone(frame))
		return err == nil
	}
	s.damage = func(r *random, frame []byte) []damage {
		all := leftover(frame, Reject)
		if n := len(frame); satellite.Checksummed && n > 1 {
			all = append(all, flipped(r, frame, n-1, n, "the last byte"), flipped(r, frame, 0, n-1, "the frame"))
		}
		return slices.DeleteFunc(all, func(d damage) bool { return decodes(d.frame) })
	}
	s.cut = func(frame []byte, n int) Verdict {
		if decodes(frame[:n]) {
			return ""
		}
		return Reject
	}
	if builtin {
		s.cut = nil
		recipeFor(satellite.Format)(s)
	}
	return s
}

// isBuiltin tells the five from a user's satellite that has one of their names.
func isBuiltin(satellite satcodec.Satellite) bool {
	own := detect.Messages(satellite.Format)
	return own != nil && reflect.TypeOf(own[0]) == reflect.TypeOf(satellite.Messages()[0])
}

// checkSatellite refuses a definition that vectors cannot be made from.
func checkSatellite(satellite satcodec.Satellite) error {
	if err := satellite.Validate(); err != nil {
		return err
	}
	for _, m := range satellite.Messages() {
		frame, err := m.AppendBinary(nil)
		if err == nil {
			m, err = satellite.Decode(satellite.Seal(bytes.Clone(frame)))
		}
		if err != nil {
			return layer.Syntax("Messages", fault.None, "one that does not encode, seal and decode ("+err.Error()+")", "sound messages")
		}
		for _, f := range m.Fields() {
			if f.Offset < 0 || f.Bits < 0 || f.Offset+f.Bits > 8*len(frame) || isNumber(&f) && (f.Bits < 1 || f.Bits > 64) {
				return layer.Syntax(m.Type()+"."+f.Name, fault.None, fmt.Sprintf("%d bits at bit %d", f.Bits, f.Offset), "a field within its frame")
			}
		}
	}
	return nil
}

func specimenOf(m satcodec.Message, variant string) specimen {
	return specimen{typeName: m.Type(), variant: variant, content: sound(m.AppendBinary(nil))}
}

func realisticOnly(s specimen) specimen {
	s.realisticOnly = true
	return s
}

func omitting(s specimen) specimen {
	s.omits = true
	return realisticOnly(s)
}

func viewOf(m satcodec.Message) view {
	v := view{typeName: m.Type(), fields: m.Fields(), readings: m.AppendReadings(nil)}
	if strings.HasPrefix(v.typeName, "Unknown") || v.typeName == "Debug" {
		v.doubt = "the data sheet does not define its content"
	}
	return v
}
