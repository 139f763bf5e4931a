package codectest

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Suite is a choice of reference vectors.
//
// They come in four parts: a realistic frame of each type and variant; each type
// with all its fields at a boundary, and damaged in each way; each field alone at
// each boundary, and each truncation; and then random ones without end.
type Suite struct {
	Format satcodec.Format // one of [Formats]
	Seed   uint64
	// Count is the number of vectors, and a smaller one gives the start of a
	// larger. Zero means the first three parts, and 64 random ones of each type.
	Count int
	// Types, if not empty, has the message types to cover, in any case.
	Types []string
	// Satellite, if set, takes the place of Format. It may be any satellite.
	Satellite *satcodec.Satellite
	// CRCCoverage is what the CRC covers in the vectors of csp and csp2.
	CRCCoverage csp.Coverage
	// Version is that of the vectors, up to [LatestVersion]. Zero means 1, so that a
	// test which passes keeps passing.
	Version int
}

const randomRounds = 64

// Vectors returns the suite's vectors, which are made as they are asked for. It
// is an error if the format or a type is unknown.
func (s Suite) Vectors() (iter.Seq[*Vector], error) {
	subject, err := s.subject()
	if err != nil {
		return nil, err
	} else if s.Count < 0 {
		return nil, layer.Unfit("Count", fault.None, fmt.Sprint(s.Count), "0 or more")
	}
	if s.Version < 0 || s.Version > LatestVersion {
		return nil, layer.Range("Version", fault.None, int64(s.Version), 1, LatestVersion)
	}
	s.Version = cmp.Or(s.Version, Version)
	s.Format = subject.format
	start := random(s.Seed)
	specimens := subject.specimens(&start)
	var types []string
	for _, one := range specimens {
		if !slices.Contains(types, one.typeName) {
			types = append(types, one.typeName)
		}
	}
	for _, name := range s.Types {
		if !hasName(types, name) {
			return nil, layer.New(satcodec.ErrUnknown, "Types", fault.None, fault.Quote(name), "one of "+strings.Join(types, ", "))
		}
	}
	var models []*model
	for _, one := range specimens {
		if len(s.Types) == 0 || hasName(s.Types, one.typeName) {
			models = append(models, subject.modelOf(one, models))
		}
	}
	return func(yield func(*Vector) bool) {
		g := generator{Suite: s, subject: subject, r: start, yield: yield}
		g.run(models)
	}, nil
}

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

// A model is a specimen, with what is worked out once about its fields.
type model struct {
	specimen
	variables, spares []variable
	payloads          []satcodec.Field
	usualKeys         []string // of the readings of its type
}

func (s *subject) modelOf(one specimen, earlier []*model) *model {
	m, v := &model{specimen: one}, sound(s.inspect(one.typeName, one.content))
	if first := slices.IndexFunc(earlier, func(e *model) bool { return e.typeName == one.typeName }); first >= 0 {
		m.usualKeys = earlier[first].usualKeys
	} else {
		m.usualKeys = keysOf(v.readings)
	}
	for _, f := range v.fields {
		switch empty := !slices.ContainsFunc(v.readings, func(r satcodec.Reading) bool { return r.Sample == f.Sample }); {
		case empty || f.Encoding == satcodec.Characters || f.Sync:
		case f.Encoding == satcodec.Opaque:
			// Content that is not all zeros is what its specimen is for.
			if len(bytes.Trim(bytesOf(one.content, &f), "\x00")) == 0 {
				m.payloads = append(m.payloads, f)
			}
		case f.Spare:
			m.spares = append(m.spares, variable{Field: f})
		default:
			m.variables = append(m.variables, variableOf(f))
		}
	}
	return m
}

func keysOf(readings []satcodec.Reading) (keys []string) {
	for i := range readings {
		keys = append(keys, readings[i].Key())
	}
	return keys
}

func bytesOf(content []byte, f *satcodec.Field) []byte { return content[f.Offset/8:][:f.Bits/8] }
