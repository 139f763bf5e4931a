package codectest

import (
	"fmt"
	"strings"
)

// A Finding is the faults that most likely come from one mistake in a decoder.
type Finding struct {
	Cause  Cause
	Faults []Fault // at least one
}

// Findings groups the report's faults. Missing values are one finding. So are failures
// on whole frames that read alike, a run of fields that is shifted or byte-swapped, and
// one fault in each element of an array or each sample of a frame.
func (r *Report) Findings() (findings []Finding) {
	places := map[mistake]int{}
	for _, f := range r.Faults {
		at, known := places[mistakeOf(f)]
		if !known {
			at = len(findings)
			places[mistakeOf(f)] = at
			findings = append(findings, Finding{Cause: f.Cause})
		}
		findings[at].Faults = append(findings[at].Faults, f)
	}
	return findings
}

type mistake struct {
	cause                Cause
	detail, scope, field string
}

func mistakeOf(f Fault) mistake {
	m := mistake{cause: f.Cause, detail: f.Detail}
	switch {
	case f.Cause == Missing || f.Field == "" && f.Detail != "":
	case f.Cause == BitOffset || f.Cause == ByteOrder:
		m.scope = f.Scope
	default:
		m.scope, m.field = f.Scope, f.Field[:strings.IndexAny(f.Field+"#", "[#")]
	}
	return m
}

// String describes the first fault, and names the places of the others.
func (f Finding) String() string {
	if len(f.Faults) == 0 {
		return string(f.Cause)
	}
	var b strings.Builder
	b.WriteString(f.Faults[0].String())
	var places []string
	for _, other := range f.Faults[1:] {
		if other.Scope == f.Faults[0].Scope && other.Field != "" {
			other.Scope = ""
		}
		places = append(places, strings.TrimSpace(other.Scope+" "+other.Field)+",")
	}
	if len(places) > 0 {
		places[len(places)-1] = strings.TrimSuffix(places[len(places)-1], ",")
		writeWords(&b, append([]string{fmt.Sprintf("the same in %d more:", len(places))}, places...))
	}
	return b.String()
}
