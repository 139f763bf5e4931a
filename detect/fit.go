package detect

import (
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A fit is a satellite that takes a frame, and what it makes of it.
type fit struct {
	satellite *satcodec.Satellite
	result    *Result
}

// bestFit chooses among satellites that all have a checksum, or all have none. A call sign
// decides, and then a checksum in the envelope.
func bestFit(fits []fit, frame []byte) (*Result, error) {
	if len(fits) == 1 {
		return fits[0].result, nil
	}
	splits := splitLayers(nil, frame)
	fits = prefer(fits, func(f fit) bool {
		return slices.ContainsFunc(splits, func(p split) bool { return p.isFrom(f.satellite) })
	})
	fits = prefer(fits, func(f fit) bool { return f.result.Envelope.FCS || f.result.Envelope.CRC != nil })
	if len(fits) == 1 {
		return fits[0].result, nil
	}
	return nil, tie(fits)
}

func tie(fits []fit) error {
	var names []string
	for _, f := range fits {
		names = append(names, fault.Quote(f.satellite.Format))
	}
	found := "a frame that fits " + strings.Join(names, " and ") + " equally"
	return layer.New(satcodec.ErrUnknown, "satellite", fault.None, found, "one of them named, with -sat or Decoder.Format")
}

// prefer keeps the fits that have some evidence, if any has it.
func prefer(fits []fit, hasEvidence func(fit) bool) []fit {
	if !slices.ContainsFunc(fits, hasEvidence) {
		return fits
	}
	return slices.DeleteFunc(fits, func(f fit) bool { return !hasEvidence(f) })
}
