package survey

import (
	"cmp"
	"slices"
)

// A Band is the part of the spectrum that one signal seems to take.
type Band struct {
	Low, High float64 // in Hz, where it has fallen by 15 dB or meets the noise
	Power     float64 // above the noise, on the scale of a Line's
	// A band may have several hills, as wide FSK and FM do. Lobe is the width of the widest,
	// and LobePower the power of the strongest.
	Lobe, LobePower float64

	// Nested says that it lies within a wider band, and Ridge that it stands on top of that.
	// A ridge is a sideband, or a signal in the noise of a receiver's passband.
	Nested, Ridge bool
	// Baseband says that it is audio which is strong right down to 0 Hz, and so has no carrier.
	Baseband bool

	base float64 // the power in a bin at its foot
}

// Centre returns the middle of the band.
func (b Band) Centre() float64 { return (b.Low + b.High) / 2 }

// Width returns the width of the band.
func (b Band) Width() float64 { return b.High - b.Low }

// Density returns the power in each Hz.
func (b Band) Density() float64 { return b.Power / b.Width() }

// Overlaps reports whether two bands share more than their very edges.
func (b Band) Overlaps(other Band) bool {
	const slack = 0.2 // of the narrower one
	shared := min(b.High, other.High) - max(b.Low, other.Low)
	return shared > slack*min(b.Width(), other.Width())
}

// Join returns the band that spans both.
func (b Band) Join(other Band) Band {
	return Band{
		Low: min(b.Low, other.Low), High: max(b.High, other.High), Power: b.Power + other.Power,
		Lobe: max(b.Lobe, other.Lobe), LobePower: max(b.LobePower, other.LobePower),
		base: min(b.base, other.base),
	}
}

// HasLobes reports whether the band has several hills.
func (b Band) HasLobes() bool { return b.Lobe < b.Width() }

func (b Band) surrounds(other Band) bool { return b.Width() > other.Width() && b.holds(other.Centre()) }

func (b Band) holds(frequency float64) bool { return b.Low <= frequency && frequency <= b.High }

// resembles reports whether two bands are two measurements of one signal.
func (b Band) resembles(other Band) bool {
	const leastShare = 0.6
	shared := min(b.High, other.High) - max(b.Low, other.Low)
	return shared > leastShare*b.Join(other).Width()
}

// addHill adds a hill to the bands that finer looks have found. Seen through a wider
// window, one signal is only blurred, and several lobes of one signal melt together.
func addHill(bands []Band, hill Band) []Band {
	const (
		explained = 0.7 // the share of the hill's power that makes it nothing new
		leastLobe = 0.1 // of the strongest one
	)
	inside := slices.DeleteFunc(slices.Clone(bands), func(b Band) bool { return !hill.holds(b.Centre()) })
	if len(inside) == 0 {
		return append(bands, hill)
	}
	lobes := slices.MaxFunc(inside, func(a, b Band) int { return cmp.Compare(a.Power, b.Power) })
	if lobes.Power >= explained*hill.Power {
		return bands
	}
	strongest := lobes
	for _, b := range inside {
		if b != strongest && b.Power >= leastLobe*strongest.Power {
			lobes = lobes.Join(b)
		}
	}
	if lobes.Power >= explained*hill.Power {
		lobes.Power, lobes.base = hill.Power, hill.base
		hill = lobes
	}
	return append(slices.DeleteFunc(bands, hill.resembles), hill)
}

// markNested sets what the bands are to one another.
func markNested(bands []Band) {
	const raised = 3 // how far above the wider band's foot a ridge's lies
	for i := range bands {
		b := &bands[i]
		for _, wide := range bands {
			if wide.surrounds(*b) {
				b.Nested = true
				b.Ridge = b.Ridge || b.base > raised*wide.base
			}
		}
	}
}

// addTwins adds the span of each two neighbours that are alike. They may be the two tones
// of FSK with a large modulation index.
func addTwins(bands []Band) []Band {
	const (
		widthRatio = 2
		powerRatio = 3
		furthest   = 10 // in widths, from centre to centre
	)
	slices.SortFunc(bands, func(a, b Band) int { return cmp.Compare(a.Low, b.Low) })
	single := slices.DeleteFunc(slices.Clone(bands), Band.HasLobes)
	for i := 1; i < len(single); i++ {
		a, b := single[i-1], single[i]
		alike := within(a.Width(), b.Width(), widthRatio) && within(a.Power, b.Power, powerRatio)
		both := a.Join(b)
		near := b.Centre()-a.Centre() < furthest*both.Lobe
		if alike && near && !slices.ContainsFunc(bands, both.resembles) {
			bands = append(bands, both)
		}
	}
	return bands
}

func within(a, b, ratio float64) bool { return a < ratio*b && b < ratio*a }

// dropSidelobes sorts the bands by the power of their hills, and takes out those that are only the
// splatter of a stronger one.
func dropSidelobes(bands []Band) []Band {
	const (
		nearRatio = 400 // 26 dB, within nearReach widths
		nearReach = 2.5
		farRatio  = 1e5
	)
	slices.SortStableFunc(bands, func(a, b Band) int { return cmp.Compare(b.LobePower, a.LobePower) })
	kept := bands[:0]
	for _, b := range bands {
		drowns := func(strong Band) bool {
			distance := max(b.Centre()-strong.Centre(), strong.Centre()-b.Centre())
			if distance < nearReach*strong.Width() {
				return strong.LobePower > nearRatio*b.LobePower
			}
			return strong.LobePower > farRatio*b.LobePower
		}
		if !slices.ContainsFunc(kept, drowns) {
			kept = append(kept, b)
		}
	}
	return kept
}
