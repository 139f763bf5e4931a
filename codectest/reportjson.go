package codectest

import (
	"encoding/hex"
	"encoding/json"

	"github.com/satcodec/satcodec"
)

type reportJSON struct {
	Format         satcodec.Format  `json:"format"`
	Passed         bool             `json:"passed"`
	Vectors        int              `json:"vectors"`
	Skipped        int              `json:"skipped"`
	Compared       int              `json:"valuesCompared"`
	Fields         int              `json:"fields"`
	FieldsCompared int              `json:"fieldsCompared"`
	Faults         []faultJSON      `json:"faults"`
	Hint           string           `json:"hint,omitempty"`
	Unreported     []string         `json:"unreported"`
	Uncalibrated   []string         `json:"uncalibrated"`
	Unmatched      []string         `json:"unmatched"`
	Suggestions    []suggestionJSON `json:"suggestions,omitempty"`
}

type faultJSON struct {
	Cause  Cause       `json:"cause"`
	Scope  string      `json:"scope"`
	Field  string      `json:"field,omitempty"`
	Alias  string      `json:"alias,omitempty"`
	Detail string      `json:"detail,omitempty"`
	Count  int         `json:"count"`
	Total  int         `json:"total"`
	Hex    string      `json:"hex"`
	Reason string      `json:"reason"`
	Got    string      `json:"got,omitempty"`
	Want   string      `json:"want,omitempty"`
	Alike  []faultJSON `json:"alike,omitempty"`
}

type suggestionJSON struct {
	Theirs string `json:"theirs"`
	Ours   string `json:"ours"`
	Doubt  string `json:"doubt,omitempty"`
}

func faultAsJSON(f Fault) faultJSON {
	return faultJSON{
		Cause:  f.Cause,
		Scope:  f.Scope,
		Field:  f.Field,
		Alias:  f.Alias,
		Detail: f.Detail,
		Count:  f.Count,
		Total:  f.Total,
		Hex:    hex.EncodeToString(f.Frame),
		Reason: f.Reason,
		Got:    f.Got,
		Want:   f.Want,
	}
}

// AppendJSON appends the report as one object, for a program to read. docs/testing-a-decoder.md has its keys.
func (r *Report) AppendJSON(b []byte) ([]byte, error) {
	list := func(names []string) []string { return append([]string{}, names...) } // never null
	object := reportJSON{
		Format:         r.Format,
		Passed:         r.Err() == nil,
		Vectors:        r.Vectors,
		Skipped:        r.Skipped,
		Compared:       r.Compared,
		Fields:         r.Fields,
		FieldsCompared: r.FieldsCompared,
		Faults:         []faultJSON{},
		Hint:           r.Hint,
		Unreported:     list(r.Unreported),
		Uncalibrated:   list(r.Uncalibrated),
		Unmatched:      list(r.Unmatched),
	}
	for _, finding := range r.Findings() {
		first := faultAsJSON(finding.Faults[0])
		for _, f := range finding.Faults[1:] {
			first.Alike = append(first.Alike, faultAsJSON(f))
		}
		object.Faults = append(object.Faults, first)
	}
	for _, s := range r.Suggestions {
		object.Suggestions = append(object.Suggestions, suggestionJSON(s))
	}
	text, err := json.Marshal(object)
	return append(b, text...), err
}
