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
		m := mistakeOf(f)
		at, known := places[m]
		if !known {
			at = len(findings)
			places[m] = at
			findings = append(findings, Finding{Cause: f.Cause})
		}
		findings[at].Faults = append(findings[at].Faults, f)
	}
	return findings
}

// A mistake is what the faults of one finding have in common.
type mistake struct {
	cause                Cause
	detail, scope, field string
}

func mistakeOf(f Fault) mistake {
	m := mistake{cause: f.Cause, detail: f.Detail}
	explainedFrameFault := f.Field == "" && f.Detail != ""
	if f.Cause == Missing || explainedFrameFault {
		return m
	}
	m.scope = f.Scope
	if f.Cause != BitOffset && f.Cause != ByteOrder {
		m.field = withoutIndex(f.Field)
	}
	return m
}

// withoutIndex cuts a key before its array's index, or its sample's number.
func withoutIndex(key string) string {
	if at := strings.IndexAny(key, "[#"); at >= 0 {
		return key[:at]
	}
	return key
}

// String describes the first fault, and names the places of the others.
func (f Finding) String() string {
	if len(f.Faults) == 0 {
		return string(f.Cause)
	}
	first, others := f.Faults[0], f.Faults[1:]
	if len(others) == 0 {
		return first.String()
	}
	words := []string{fmt.Sprintf("the same in %d more:", len(others))}
	for i, other := range others {
		if other.Scope == first.Scope && other.Field != "" {
			other.Scope = ""
		}
		place := strings.TrimSpace(other.Scope + " " + other.Field)
		if i < len(others)-1 {
			place += ","
		}
		words = append(words, place)
	}
	var b strings.Builder
	b.WriteString(first.String())
	writeWords(&b, words)
	return b.String()
}
