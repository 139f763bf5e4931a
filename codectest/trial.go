package codectest

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strings"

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
}

func newTrial(c Checker, s *subject) *trial {
	return &trial{Checker: c, subject: s, report: Report{Format: s.format, Strict: c.Strict}, totals: map[string]map[Verdict]int{}, matched: map[string]bool{}}
}

// An exhibit is a vector without its readings, which can be had again.
type exhibit struct {
	typeName, reason string
	frame            []byte
	weight           int // its bits that are set

	content []byte // this and the fields are read when a diagnosis needs them
	fields  map[string]*satcodec.Field
}

// Evidence is a count of disagreements, and the smallest frame that shows one.
type evidence struct {
	count     int
	smallest  *exhibit
	got, want string
}

func (e *evidence) add(x *exhibit, got, want string) {
	if e.count++; e.smallest == nil || cmp.Or(len(x.frame)-len(e.smallest.frame), x.weight-e.smallest.weight) < 0 {
		e.smallest, e.got, e.want = x, got, want
	}
}

// A frameLog is a fault with whole frames of one scope.
type frameLog struct {
	evidence
	cause Cause
	scope string
}

// scopeOf groups damaged vectors by their damage, and sound ones by their type.
func scopeOf(v *Vector) string {
	if v.Verdict == Reject || v.Case == Truncation || v.Case == Leftover || v.Case == Correctable {
		return string(v.Case)
	}
	return strings.TrimSpace(v.Type + " " + v.Variant)
}

type typeLog struct {
	name   string
	names  directory
	fields []*fieldLog
	byKey  map[string]*fieldLog
	traces traces
}

// samplesKept is enough to tell one flag from hundreds of others.
const samplesKept = 32

type fieldLog struct {
	key, alias string
	states     []satcodec.State
	reported   int
	compared   bool
	scaled     bool // its raw and calibrated numbers have differed
	wrong      [Raw + 1]evidence
	first      [Raw + 1][]observation // that were wrong
	latest     []observation          // right or wrong
	missing    evidence
}

type observation struct {
	*exhibit
	got float64
}

func (t *trial) logOf(v *Vector) *typeLog {
	i := slices.IndexFunc(t.types, func(l *typeLog) bool { return l.name == v.Type })
	if i < 0 {
		i = len(t.types)
		t.types = append(t.types, &typeLog{name: v.Type, names: newDirectory(v.Type, t.Names), byKey: map[string]*fieldLog{}})
	}
	return t.types[i]
}

// fieldsOf returns the log of each of a vector's readings.
func (t *trial) fieldsOf(l *typeLog, v *Vector, x *exhibit) []*fieldLog {
	logs := make([]*fieldLog, len(v.Readings))
	for i := range v.Readings {
		r := &v.Readings[i]
		if logs[i] = l.byKey[r.Key()]; logs[i] == nil {
			logs[i] = &fieldLog{key: r.Key(), alias: r.Alias}
			if f := t.field(x, r.Key()); f != nil {
				logs[i].states = f.States
			}
			l.byKey[r.Key()], l.fields = logs[i], append(l.fields, logs[i])
			l.names.add(r)
		}
	}
	return logs
}

// field returns where a key lies in an exhibit's content, or nil.
func (t *trial) field(x *exhibit, key string) *satcodec.Field {
	if x.fields == nil {
		content, v, _ := t.subject.read(x.typeName, x.frame) // one that is damaged has no fields
		x.content, x.fields = content, map[string]*satcodec.Field{}
		for i := range v.fields {
			x.fields[v.fields[i].Key()] = &v.fields[i]
		}
	}
	return x.fields[key]
}

func (t *trial) observe(v *Vector, a answer) {
	t.report.Vectors++
	if t.totals[scopeOf(v)] == nil {
		t.totals[scopeOf(v)] = map[Verdict]int{}
	}
	t.totals[scopeOf(v)][v.Verdict]++
	x := &exhibit{typeName: v.Type, reason: v.Reason, frame: v.Data}
	for _, b := range v.Data {
		x.weight += bits.OnesCount8(b)
	}
	l := t.logOf(v)
	logs := t.fieldsOf(l, v, x)
	switch {
	case a.failure != "":
		t.frameFault(a.failure, v, x, a.detail)
	case a.refused && v.Verdict == Accept:
		t.frameFault(RefusesValid, v, x, a.detail)
	case a.refused:
	case v.Verdict == Reject:
		t.frameFault(AcceptsDamage, v, x, "")
	default:
		if t.Suggest {
			l.traces.add(v, a.values)
		}
		given := t.resolve(l, a.values)
		for i, f := range logs {
			t.compare(f, &v.Readings[i], given[f.key].Value, v.Verdict, x)
		}
		if i := slices.IndexFunc(v.Absent, func(key string) bool { return given[key].isNumber && !math.IsNaN(given[key].number) }); i >= 0 {
			t.frameFault(Invented, v, x, "gives "+given[v.Absent[i]].String()+" for "+v.Absent[i])
		}
	}
}

func (t *trial) frameFault(cause Cause, v *Vector, x *exhibit, detail string) {
	i := slices.IndexFunc(t.frames, func(l *frameLog) bool { return l.cause == cause && l.scope == scopeOf(v) })
	if i < 0 {
		i, t.frames = len(t.frames), append(t.frames, &frameLog{cause: cause, scope: scopeOf(v)})
	}
	t.frames[i].add(x, detail, "")
}

func (t *trial) comparisons() []Comparison {
	if t.Compare == RawOrCalibrated {
		return []Comparison{Calibrated, Raw}
	}
	return []Comparison{t.Compare}
}

func (t *trial) finish() *Report {
	r := &t.report
	for _, l := range t.frames {
		n := t.totals[l.scope]
		total := cmp.Or(map[Cause]int{RefusesValid: n[Accept], AcceptsDamage: n[Reject]}[l.cause], n[Accept]+n[Reject]+n[Either])
		r.Faults = append(r.Faults, l.fault(l.cause, l.scope, "", total))
	}
	for _, l := range t.types {
		t.conclude(l)
	}
	slices.SortStableFunc(r.Faults, func(a, b Fault) int { return slices.Index(causes[:], a.Cause) - slices.Index(causes[:], b.Cause) })
	for _, name := range slices.Sorted(maps.Keys(t.matched)) {
		if !t.matched[name] {
			r.Unmatched = append(r.Unmatched, name)
		}
	}
	if t.Suggest {
		r.Suggestions = t.suggest()
	}
	return r
}

func (t *trial) conclude(l *typeLog) {
	r := &t.report
	for _, f := range l.fields {
		add := func(e *evidence, cause Cause, total int, detail string) {
			if e.count > 0 {
				fault := e.fault(cause, l.name, f.key, total)
				fault.Alias, fault.Detail = f.alias, detail
				r.Faults = append(r.Faults, fault)
			}
		}
		r.Fields++
		if f.compared {
			r.FieldsCompared++
		}
		right := slices.IndexFunc(t.comparisons(), func(c Comparison) bool { return f.wrong[c].count == 0 })
		switch {
		case f.reported == 0:
			r.Unreported = append(r.Unreported, l.name+" "+f.key)
			continue
		case right < 0:
			d := t.diagnose(l, f)
			add(&f.wrong[d.comparison], d.cause, f.reported, d.detail)
		case right > 0:
			r.Uncalibrated = append(r.Uncalibrated, l.name+" "+f.key)
		}
		add(&f.missing, Missing, f.reported+f.missing.count, "")
	}
}

func (e *evidence) fault(cause Cause, scope, key string, total int) Fault {
	f := Fault{Cause: cause, Scope: scope, Field: key, Count: e.count, Total: total, Frame: e.smallest.frame, Reason: e.smallest.reason, Got: e.got, Want: e.want}
	if key == "" {
		f.Detail, f.Got = e.got, ""
		if e.smallest.typeName != "" && !strings.HasPrefix(scope, e.smallest.typeName) {
			f.Reason = e.smallest.typeName + ", " + f.Reason
		}
	}
	return f
}
