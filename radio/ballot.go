package radio

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec/internal/survey"
)

const (
	// clearStrength is that of a rate's line which noise never gives, so that it may be reported.
	clearStrength = 16
	// One measurement counts for at most mostWeight. A preamble gives strong false lines,
	// but only the true rate shows all along.
	mostWeight = 60
	// mostCandidates is how many rates a ballot keeps.
	mostCandidates = 8
)

// A ballot finds the rate that most measurements of a signal agree on.
type ballot []vote

type vote struct{ baud, weight float64 }

func (b *ballot) add(rate survey.Rate) {
	b.cast(vote{baud: rate.Baud, weight: min(rate.Strength, mostWeight)})
}

func (b *ballot) cast(v vote) {
	for i, earlier := range *b {
		if within(earlier.baud, v.baud, 1+sameRate) {
			weight := earlier.weight + v.weight
			mean := (earlier.baud*earlier.weight + v.baud*v.weight) / weight
			(*b)[i] = vote{baud: mean, weight: weight}
			return
		}
	}
	if len(*b) == mostCandidates {
		b.sort()
		*b = (*b)[:mostCandidates-1]
	}
	*b = append(*b, v)
}

func (b *ballot) sort() {
	slices.SortStableFunc(*b, func(x, y vote) int { return cmp.Compare(y.weight, x.weight) })
}

// winner returns the rate with the most weight, or 0 if none is clear. A harmonic is measured
// more often than its rate, since faster octaves take shorter looks, so it gives way to that.
func (b *ballot) winner() float64 {
	const leastShare = 0.25 // of the harmonic's weight
	b.sort()
	if len(*b) == 0 || (*b)[0].weight < clearStrength {
		return 0
	}
	best := (*b)[0]
	for _, harmonic := range []float64{3, 2} {
		for _, v := range *b {
			if within(harmonic*v.baud, best.baud, 1+sameRate) && v.weight > leastShare*best.weight {
				return v.baud
			}
		}
	}
	return best.baud
}
