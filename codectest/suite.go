package codectest

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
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
	// Link, if set, takes the place of Format. It may be any link.
	Link *link.Link
	// CRCCoverage is what the CRC covers in the vectors of csp and csp2.
	CRCCoverage csp.Coverage
	// PUS is the mission's edition, time size and check word, in the vectors of pus.
	// The time may have up to 255 bytes.
	PUS pus.Codec
	// TM, AOS and TC say what the frames of those layers do not show, such as the FECF.
	// A FrameSize may be up to 2,048 bytes. With none, the frames have several sizes.
	TM  tm.Codec
	AOS aos.Codec
	TC  tc.Codec // is also for the frames in the vectors of cltu
	// CLTU says whether the vectors of cltu are randomized, and whether a decoder must
	// correct a wrong bit. Otherwise it may correct it, or refuse the CLTU.
	CLTU tc.CLTU
	// Version is that of the vectors, up to [LatestVersion]. Zero means 1, so that a
	// test which passes keeps passing.
	Version int
}

// Vectors returns the suite's vectors, which are made as they are asked for. It
// is an error if the format or a type is unknown.
func (s Suite) Vectors() (iter.Seq[*Vector], error) {
	subject, err := s.subject()
	if err != nil {
		return nil, err
	}
	if s.Count < 0 {
		return nil, layer.Unfit("Count", fault.None, fmt.Sprint(s.Count), "0 or more")
	}
	if s.Version < 0 || s.Version > LatestVersion {
		return nil, layer.Range("Version", fault.None, int64(s.Version), 1, LatestVersion)
	}
	s.Version = cmp.Or(s.Version, Version)
	s.Format = subject.format

	r := random(s.Seed)
	templates := subject.templates(&r)
	if err := s.checkTypes(templates); err != nil {
		return nil, err
	}
	var models []*model
	for _, t := range templates {
		if len(s.Types) == 0 || hasName(s.Types, t.typeName) {
			models = append(models, subject.modelOf(t, models))
		}
	}
	return func(yield func(*Vector) bool) {
		// Each pass has its own copy of r, and so gives the same vectors.
		g := generator{Suite: s, subject: subject, r: r, yield: yield}
		g.run(models)
	}, nil
}

func (s Suite) checkTypes(templates []template) error {
	var known []string
	for _, t := range templates {
		if !slices.Contains(known, t.typeName) {
			known = append(known, t.typeName)
		}
	}
	for _, name := range s.Types {
		if !hasName(known, name) {
			return layer.New(satcodec.ErrUnknown, "Types", fault.None, fault.Quote(name), "one of "+strings.Join(known, ", "))
		}
	}
	return nil
}

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}
