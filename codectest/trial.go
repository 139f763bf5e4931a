package codectest

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/satcodec/satcodec"
)

// A trial gathers the evidence on one decoder, in memory that does not grow with
// the number of vectors.
type trial struct {
	Checker
	subject *subject
	report  Report
	types   []*typeLog
	frames  []*frameLog
	totals  map[string]map[Verdict]int // vectors, by scope
	matched map[string]bool            // the decoder's names

	firstType string // of the vectors
}

func newTrial(c Checker, s *subject) *trial {
	return &trial{
		Checker: c,
		subject: s,
		report:  Report{Format: s.format, Strict: c.Strict},
		totals:  map[string]map[Verdict]int{},
		matched: map[string]bool{},
	}
}

func (t *trial) typeLogOf(v *Vector) *typeLog {
	for _, l := range t.types {
		if l.name == v.Type {
			return l
		}
	}
	l := &typeLog{name: v.Type, names: newNameIndex(v.Type, t.Names), byKey: map[string]*fieldLog{}}
	t.types = append(t.types, l)
	return l
}

// fieldLogOf starts a log if the reading is the first of its field.
func (t *trial) fieldLogOf(l *typeLog, r *satcodec.Reading, x *testedFrame) *fieldLog {
	key := r.Key()
	if known := l.byKey[key]; known != nil {
		return known
	}
	log := &fieldLog{key: key, alias: r.Alias}
	if f := t.field(x, key); f != nil {
		log.states = f.States
	}
	l.byKey[key] = log
	l.fields = append(l.fields, log)
	l.names.add(r)
	return log
}

// field returns where a key lies in a frame's content, or nil.
func (t *trial) field(x *testedFrame, key string) *satcodec.Field {
	if x.fields == nil {
		content, v, _ := t.subject.read(x.typeName, x.frame) // one that is damaged has no fields
		x.content = content
		x.fields = map[string]*satcodec.Field{}
		for i := range v.fields {
			x.fields[v.fields[i].Key()] = &v.fields[i]
		}
	}
	return x.fields[key]
}

func (t *trial) count(v *Vector) {
	t.report.Vectors++
	scope := scopeOf(v)
	if t.totals[scope] == nil {
		t.totals[scope] = map[Verdict]int{}
	}
	t.totals[scope][v.Verdict]++
}

// observe takes a decoder's answer to a vector.
func (t *trial) observe(v *Vector, a answer) {
	t.count(v)
	t.firstType = cmp.Or(t.firstType, v.Type)
	x := newTestedFrame(v)
	l := t.typeLogOf(v)
	// Whatever the answer, the vector's fields are among those to be reported.
	logs := make([]*fieldLog, len(v.Readings))
	for i := range v.Readings {
		logs[i] = t.fieldLogOf(l, &v.Readings[i], x)
	}
	switch {
	case a.failure != "":
		t.addFrameFault(a.failure, v, x, a.detail)
	case a.refused:
		if v.Verdict == Accept {
			t.addFrameFault(RefusesValid, v, x, a.detail)
		}
	case v.Verdict == Reject:
		t.addFrameFault(AcceptsDamage, v, x, "")
	default:
		if t.Suggest {
			l.traces.add(v, a.values)
		}
		given := t.resolve(l, a.values)
		for i, f := range logs {
			t.compare(f, &v.Readings[i], given[f.key].Value, v.Verdict, x)
		}
		t.findInvented(v, x, given)
	}
}

// findInvented looks for a number where the frame has none.
func (t *trial) findInvented(v *Vector, x *testedFrame, given map[string]candidate) {
	for _, key := range v.Absent {
		value := given[key]
		if value.isNumber && !math.IsNaN(value.number) {
			t.addFrameFault(Invented, v, x, "gives "+value.String()+" for "+key)
			return
		}
	}
}

func (t *trial) addFrameFault(cause Cause, v *Vector, x *testedFrame, detail string) {
	scope := scopeOf(v)
	i := slices.IndexFunc(t.frames, func(l *frameLog) bool { return l.cause == cause && l.scope == scope })
	if i < 0 {
		i = len(t.frames)
		t.frames = append(t.frames, &frameLog{cause: cause, scope: scope})
	}
	t.frames[i].add(x, detail, "")
}

// comparisons returns those by which a field may be right, the preferred one first.
func (t *trial) comparisons() []Comparison {
	if t.Compare == RawOrCalibrated {
		return []Comparison{Calibrated, Raw}
	}
	return []Comparison{t.Compare}
}

func (t *trial) finish() *Report {
	r := &t.report
	for _, l := range t.frames {
		r.Faults = append(r.Faults, l.frameFault(t.totals[l.scope]))
	}
	for _, l := range t.types {
		for _, f := range l.fields {
			t.reportField(l, f)
		}
	}
	rank := func(f Fault) int { return slices.Index(causes[:], f.Cause) }
	slices.SortStableFunc(r.Faults, func(a, b Fault) int { return rank(a) - rank(b) })
	for _, name := range slices.Sorted(maps.Keys(t.matched)) {
		if !t.matched[name] {
			r.Unmatched = append(r.Unmatched, name)
		}
	}
	r.Hint = t.hint()
	if t.Suggest {
		r.Suggestions = t.suggest()
	}
	return r
}

func (t *trial) reportField(l *typeLog, f *fieldLog) {
	r := &t.report
	r.Fields++
	if f.compared {
		r.FieldsCompared++
	}
	if f.reported == 0 {
		r.Unreported = append(r.Unreported, l.name+" "+f.key)
		return
	}
	alwaysRight := func(c Comparison) bool { return f.wrong[c].count == 0 }
	comparisons := t.comparisons()
	if !slices.ContainsFunc(comparisons, alwaysRight) {
		d := t.diagnose(l, f)
		wrong := f.fault(&f.wrong[d.comparison], d.cause, l.name, f.reported)
		wrong.Detail = d.detail
		r.Faults = append(r.Faults, wrong)
	} else if !alwaysRight(comparisons[0]) {
		r.Uncalibrated = append(r.Uncalibrated, l.name+" "+f.key)
	}
	if f.missing.count > 0 {
		r.Faults = append(r.Faults, f.fault(&f.missing, Missing, l.name, f.reported+f.missing.count))
	}
}
