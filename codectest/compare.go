package codectest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
)

type candidate struct {
	Value
	name     string
	distance int
}

// resolve gives each key the value whose name is nearest to it.
func (t *trial) resolve(l *typeLog, values Values) map[string]candidate {
	given := make(map[string]candidate, len(values))
	for name, value := range values {
		m := l.names.find(name)
		if was, listed := t.matched[name]; !was && (listed || len(t.matched) < mostNames) {
			t.matched[name] = m.key != "" || m.ignored
		}
		if rival, taken := given[m.key]; m.key != "" && (!taken || cmp.Or(m.distance-rival.distance, strings.Compare(name, rival.name)) < 0) {
			given[m.key] = candidate{value, name, m.distance}
		}
	}
	return given
}

func (t *trial) compare(f *fieldLog, r *satcodec.Reading, got Value, verdict Verdict, x *exhibit) {
	if !got.isNumber && !got.isText {
		if verdict == Accept && !r.Stale && (r.HasValue() || r.Raw.Encoding == 0 && r.Text != "") {
			f.missing.add(x, got.String(), cmp.Or(r.FormatValue(), Text(r.Text).String()))
		}
		return
	}
	f.reported++
	namesState := got.isText && slices.ContainsFunc(f.states, func(s satcodec.State) bool { return sameText(got.text, s.Name) })
	switch {
	case got.isText && (r.Raw.Encoding == 0 || namesState):
		if !sameText(got.text, r.Text) {
			f.wrong[Calibrated].add(x, got.String(), Text(r.Text).String())
			f.wrong[Raw].add(x, got.String(), Text(r.Text).String())
		}
	case got.isNumber && r.Raw.Encoding != 0:
		t.compareNumber(f, r, observation{x, got.number})
	default:
		return // a state in the decoder's own words, or a number for a text
	}
	f.compared = true
	t.report.Compared++
}

func (t *trial) compareNumber(f *fieldLog, r *satcodec.Reading, o observation) {
	if len(f.latest) < samplesKept {
		f.latest = append(f.latest, o)
	} else {
		f.latest[f.reported%samplesKept] = o
	}
	f.scaled = f.scaled || r.HasValue() && r.Value != r.Raw.Float64()
	for _, c := range [...]Comparison{Calibrated, Raw} {
		want, settled := c.wanted(r)
		tolerance := t.Tolerance
		if isCount := !r.Raw.Encoding.IsFloat() && (c == Raw || !f.scaled); !isCount {
			tolerance = cmp.Or(tolerance, defaultTolerance)
		}
		if settled && !near(o.got, want, tolerance) {
			if f.wrong[c].add(o.exhibit, spell(o.got), spell(want)); len(f.first[c]) < samplesKept {
				f.first[c] = append(f.first[c], o)
			}
		}
	}
}
