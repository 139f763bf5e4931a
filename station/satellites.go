package station

import (
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
)

// Satellites returns the set of the five satellites and any others, for [Options.Decoder].
// A satellite replaces the built-in one of its name, in any case.
//
// Each is checked as [detect.NewSet] checks it, and its downlinks must be signals that
// package radio supports, on links of the set. A nil set is [radio.DefaultLinks].
func Satellites(links *link.Set, others ...satcodec.Satellite) (*detect.Set, error) {
	all := slices.Clone(others)
	for _, builtin := range detect.Builtin() {
		replaces := func(other satcodec.Satellite) bool {
			return strings.EqualFold(string(other.Format), string(builtin.Format))
		}
		if !slices.ContainsFunc(others, replaces) {
			all = append(all, builtin)
		}
	}
	set, err := detect.NewSet(all...)
	if err != nil {
		return nil, err
	}
	if err := validateDownlinks(links, others); err != nil {
		return nil, err
	}
	return set, nil
}

// validateDownlinks refuses a downlink that would make every recording fail, of any satellite.
func validateDownlinks(links *link.Set, satellites []satcodec.Satellite) error {
	for _, s := range satellites {
		for i, downlink := range s.Downlinks {
			err := radio.ValidateSignalIn(links, downlink)
			if err == nil {
				continue
			}
			if e := fault.As(err); e != nil {
				e.Layer = "satellite " + fault.Quote(s.Format)
			}
			return fault.Within(err, fmt.Sprintf("Downlinks[%d]", i), 0)
		}
	}
	return nil
}
