package codectest

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
)

// A candidate is a value whose name may stand for some key.
type candidate struct {
	Value
	name     string
	distance int
}

// nearerThan settles a tie by the names, so that the order of a map does not.
func (c candidate) nearerThan(rival candidate) bool {
	if c.distance != rival.distance {
		return c.distance < rival.distance
	}
	return c.name < rival.name
}

// resolve gives each key the value whose name is nearest to it.
func (t *trial) resolve(l *typeLog, values Values) map[string]candidate {
	given := make(map[string]candidate, len(values))
	for name, value := range values {
		m := l.names.find(name)
		t.noteName(name, m.key != "" || m.ignored)
		if m.key == "" {
			continue
		}
		c := candidate{Value: value, name: name, distance: m.distance}
		rival, taken := given[m.key]
		if !taken || c.nearerThan(rival) {
			given[m.key] = c
		}
	}
	return given
}

// noteName remembers whether one of the decoder's names has ever matched, in any type.
func (t *trial) noteName(name string, matches bool) {
	matchedBefore, listed := t.matched[name]
	if listed || len(t.matched) < mostNames {
		t.matched[name] = matchedBefore || matches
	}
}

// isTextOnly reports whether a reading has no count or float behind it.
func isTextOnly(r *satcodec.Reading) bool { return r.Raw.Encoding == 0 }

// mustBeGiven reports whether a decoder that knows a reading's field owes a value for it.
func mustBeGiven(r *satcodec.Reading) bool {
	if r.Stale {
		return false
	}
	return r.HasValue() || (isTextOnly(r) && r.Text != "")
}

func (f *fieldLog) hasState(name string) bool {
	return slices.ContainsFunc(f.states, func(s satcodec.State) bool { return sameText(name, s.Name) })
}

func (t *trial) compare(f *fieldLog, r *satcodec.Reading, got Value, verdict Verdict, x *testedFrame) {
	if !got.exists() {
		if verdict == Accept && mustBeGiven(r) {
			want := cmp.Or(r.FormatValue(), Text(r.Text).String())
			f.missing.add(x, got.String(), want)
		}
		return
	}
	f.reported++
	switch {
	case got.isText && (isTextOnly(r) || f.hasState(got.text)):
		if !sameText(got.text, r.Text) {
			gotText, wantText := spellDifference(got.text, r.Text)
			f.wrong[Calibrated].add(x, gotText, wantText)
			f.wrong[Raw].add(x, gotText, wantText)
		}
	case got.isNumber && !isTextOnly(r):
		t.compareNumber(f, r, observation{testedFrame: x, got: got.number})
	default:
		return // a state in the decoder's own words, or a number for a text
	}
	f.compared = true
	t.report.Compared++
}

func (t *trial) compareNumber(f *fieldLog, r *satcodec.Reading, o observation) {
	if len(f.latest) < observationsKept {
		f.latest = append(f.latest, o)
	} else {
		f.latest[f.reported%observationsKept] = o
	}
	if r.HasValue() && r.Value != r.Raw.Float64() {
		f.scaled = true
	}
	for _, c := range [...]Comparison{Calibrated, Raw} {
		tolerance := t.Tolerance
		isCount := !r.Raw.Encoding.IsFloat() && (c == Raw || !f.scaled)
		if tolerance == 0 && !isCount {
			tolerance = defaultTolerance
		}
		want, known := c.wanted(r)
		if !known || near(o.got, want, tolerance) {
			continue
		}
		f.wrong[c].add(o.testedFrame, formatNumber(o.got), formatNumber(want))
		if len(f.firstWrong[c]) < observationsKept {
			f.firstWrong[c] = append(f.firstWrong[c], o)
		}
	}
}
