package codectest

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
)

// A template is the content that the vectors of one type and variant start from.
type template struct {
	typeName, variant string
	content           []byte
	realisticOnly     bool // it gets one realistic vector, and no others
	omits             bool // it lacks readings that the first of its type has
}

func templateOf(m satcodec.Message, variant string) template {
	return template{typeName: m.Type(), variant: variant, content: ignoreError(m.AppendBinary(nil))}
}

func realisticOnly(t template) template {
	t.realisticOnly = true
	return t
}

func omitting(t template) template {
	t.omits = true
	return realisticOnly(t)
}

// A model is a template, with what is worked out once about its fields.
type model struct {
	template
	variables, spares []variable
	payloads          []satcodec.Field
	usualKeys         []string // of the readings of its type
}

func (s *subject) modelOf(t template, earlier []*model) *model {
	v := ignoreError(s.inspect(t.typeName, t.content))
	m := &model{template: t, usualKeys: keysOf(v.readings)}
	first := slices.IndexFunc(earlier, func(e *model) bool { return e.typeName == t.typeName })
	if first >= 0 {
		m.usualKeys = earlier[first].usualKeys
	}
	for _, f := range v.fields {
		inEmptySample := !slices.ContainsFunc(v.readings, func(r satcodec.Reading) bool { return r.Sample == f.Sample })
		if inEmptySample || f.Encoding == satcodec.Characters || f.Sync {
			continue
		}
		switch {
		case f.Encoding == satcodec.Opaque:
			// A payload that is not all zeros is what its template is for, and is kept.
			if allZeros(bytesOf(t.content, &f)) {
				m.payloads = append(m.payloads, f)
			}
		case f.Spare:
			m.spares = append(m.spares, variable{Field: f})
		default:
			m.variables = append(m.variables, v.variableOf(f))
		}
	}
	if s.varied != nil {
		m.leaveOut(s.varied)
	}
	return m
}

// variableOf keeps a field to its usual counts, if the view has them.
func (v *view) variableOf(f satcodec.Field) variable {
	if usual, isKept := v.usual[f.Name]; isKept {
		return variable{Field: f, low: usual.low, high: usual.high, keepRealistic: true}
	}
	return variableOf(f)
}

// leaveOut marks the fields that an earlier model varies, and adds the others to those. A model
// with no others gets only realistic vectors.
func (m *model) leaveOut(varied map[string]bool) {
	m.realisticOnly = len(varied) > 0
	for i := range m.variables {
		v := &m.variables[i]
		v.isKnown = varied[v.Key()]
		m.realisticOnly = m.realisticOnly && v.isKnown
		varied[v.Key()] = true
	}
}

func keysOf(readings []satcodec.Reading) (keys []string) {
	for i := range readings {
		keys = append(keys, readings[i].Key())
	}
	return keys
}

func allZeros(b []byte) bool { return len(bytes.Trim(b, "\x00")) == 0 }
