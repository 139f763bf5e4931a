package codectest

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Cause is the likely reason for a [Fault].
type Cause string

// The causes of a fault with whole frames.
const (
	Panics        Cause = "panics"
	Crashes       Cause = "crashes"
	Hangs         Cause = "hangs"
	Floods        Cause = "floods its output"
	BadAnswer     Cause = "answers with no JSON object"
	RefusesValid  Cause = "refuses a valid frame"
	AcceptsDamage Cause = "accepts damage"
	Invented      Cause = "invented value" // for an empty sample, or a skipped channel
)

// The causes of a fault with one field.
const (
	Sign       Cause = "sign"
	ByteOrder  Cause = "byte order"
	Swapped    Cause = "swapped fields"
	BitOffset  Cause = "bit offset"
	Width      Cause = "width"
	Scale      Cause = "scale"
	Offset     Cause = "offset"        // a constant is added
	Missing    Cause = "missing value" // in some frames, though others have it
	WrongValue Cause = "wrong value"   // for no cause that fits
)

// causes has them in the order in which they are reported.
var causes = [...]Cause{
	Panics, Crashes, Hangs, Floods, BadAnswer, RefusesValid, AcceptsDamage, Invented,
	Sign, ByteOrder, Swapped, BitOffset, Width, Scale, Offset, Missing, WrongValue,
}

// A Fault is the disagreements that have one cause and place.
type Fault struct {
	Cause Cause
	// Scope is a message type, with its variant if the fault is with whole frames;
	// or a kind of damage.
	Scope        string
	Field, Alias string // its key and the data sheet's name, if it is with one field
	Detail       string // more on the cause, or what the decoder said
	Count, Total int    // vectors that show it, of those that could

	// Frame is the smallest that shows it: the shortest, with the fewest bits set.
	Frame     []byte
	Reason    string // that of the frame's vector
	Got, Want string // the field's values in that frame
}

// String describes the fault on three lines, safely for a terminal.
func (f Fault) String() string {
	s := strings.TrimSpace(f.Scope + " " + f.Field)
	if f.Alias != "" {
		s += " (" + f.Alias + ")"
	}
	s += fmt.Sprintf(", in %d of %s", f.Count, fault.Count(f.Total, "frame"))
	if f.Detail != "" {
		s += ": " + printable(f.Detail)
	}
	s += "\n  " + f.Reason
	if f.Field != "" {
		s += ": got " + f.Got + ", want " + f.Want
	}
	return fmt.Sprintf("%s\n  %x", s, f.Frame)
}

// printable escapes what a decoder said, and cuts it short.
func printable(s string) string {
	const most = 300
	if len(s) > most {
		s = s[:most] + "…"
	}
	return satcodec.Text(s).String()
}

// A Report is the result of a test. Its lists of fields have each as its type, a
// space and its key.
type Report struct {
	Format   satcodec.Format
	Vectors  int     // that the decoder was given
	Skipped  int     // that a program was spared, after failing on others like them
	Compared int     // values
	Faults   []Fault // in order of cause
	// Hint, if not empty, names the options that may explain the faults: those for what
	// a layer leaves to the mission, such as the size of PUS's time.
	Hint string

	Unreported   []string // fields that the decoder never gave
	Uncalibrated []string // fields that agree as raw counts, though they have an equation
	Unmatched    []string // the decoder's names that are no field's

	Fields, FieldsCompared int          // of all the types
	Strict                 bool         // an unreported field fails the test
	Suggestions            []Suggestion // if the checker was to suggest
}

// Err returns nil if something was compared and all of it agreed, and else r.
func (r *Report) Err() error {
	if r.Compared > 0 && len(r.Faults) == 0 && !r.failsForUnreported() {
		return nil
	}
	return r
}

func (r *Report) failsForUnreported() bool { return r.Strict && len(r.Unreported) > 0 }

// Error returns the report as text, whatever its result.
func (r *Report) Error() string {
	var b strings.Builder
	findings := r.Findings()
	isSuite := r.Vectors > 1 // one frame alone cannot show that a field is never given
	fmt.Fprintf(&b, "%d of %s compared in %s: ", r.FieldsCompared, fault.Count(r.Fields, "field"), r.Format)
	fmt.Fprintf(&b, "%s, %s compared, ", fault.Count(r.Vectors, "vector"), fault.Count(r.Compared, "value"))
	b.WriteString(fault.Count(len(findings), "fault"))
	if r.failsForUnreported() {
		fmt.Fprintf(&b, "\nThe check is strict, and fails for %s never reported.", fault.Count(len(r.Unreported), "field"))
	}
	if r.Skipped > 0 {
		fmt.Fprintf(&b, "\n%s skipped, after repeated failures on others like them.", fault.Count(r.Skipped, "vector"))
	}
	if r.Compared == 0 && isSuite {
		b.WriteString("\nNothing was compared: no answer had a field by our name or the data sheet's.")
	}
	for i, f := range findings {
		if i == 0 || f.Cause != findings[i-1].Cause {
			fmt.Fprintf(&b, "\n\n%s:", f.Cause)
		}
		const indent = "\n  "
		b.WriteString(indent + strings.ReplaceAll(f.String(), "\n", indent))
	}
	if isSuite {
		writeFields(&b, "Fields never reported", r.Unreported)
	}
	writeFields(&b, "Fields given as raw counts", r.Uncalibrated)
	if len(r.Unmatched) > 0 {
		const most = 200
		fmt.Fprintf(&b, "\n\nNames that match no field (%d):", len(r.Unmatched))
		writeWords(&b, r.Unmatched[:min(len(r.Unmatched), most)])
	}
	if len(r.Unmatched) > 0 && len(r.Unreported) > 0 && isSuite {
		b.WriteString("\n\nTo pair these names with the fields by their values, run the check with -suggest (Checker.Suggest in Go).")
	}
	if r.Hint != "" {
		b.WriteString("\n\n" + r.Hint)
	}
	return b.String()
}

// writeFields starts a line for each type.
func writeFields(b *strings.Builder, title string, fields []string) {
	typeOf := func(field string) string {
		typeName, _, _ := strings.Cut(field, " ")
		return typeName
	}
	if len(fields) > 0 {
		fmt.Fprintf(b, "\n\n%s (%d):", title, len(fields))
	}
	for len(fields) > 0 {
		typeName := typeOf(fields[0])
		words := []string{typeName + ":"}
		for len(fields) > 0 && typeOf(fields[0]) == typeName {
			words = append(words, strings.TrimPrefix(fields[0], typeName+" "))
			fields = fields[1:]
		}
		writeWords(b, words)
	}
}

// writeWords starts a line, and wraps it with a deeper indent.
func writeWords(b *strings.Builder, words []string) {
	const width = 100
	line := "\n "
	for i, word := range words {
		word = printable(word)
		if i > 0 && len(line)+len(word) > width {
			b.WriteString(line)
			line = "\n   "
		}
		line += " " + word
	}
	b.WriteString(line)
}
