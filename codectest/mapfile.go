package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/satcodec/satcodec/capture"
)

// typeMark parts a type from a name, in a pair that holds for one type only.
const typeMark = ":"

// ReadNames reads a file for [Checker.Names]: lines of THEIRS=OURS, or one JSON object.
// A line that starts with # is a comment. A tab, a comma or a semicolon may stand for
// the equals sign, as a spreadsheet saves it. An error names its line.
func ReadNames(file io.Reader) (map[string]string, error) {
	r := capture.NewReader(file)
	r.Form = capture.Text
	names := map[string]string{}
	var object []byte
	for {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil || len(object) > capture.MaxLine {
			return nil, badLine(r.Place().Line, errors.New("want lines of THEIRS=OURS, or a JSON object of at most a mebibyte"))
		}
		line := bytes.TrimSpace(record.Data)
		if object != nil || bytes.HasPrefix(line, []byte("{")) {
			// Blank lines are put back, so that an offset gives the right line.
			breaks := r.Place().Line - lastLineOf(object)
			object = append(object, strings.Repeat("\n", breaks)...)
			object = append(object, line...)
		} else if err := addName(names, string(line)); err != nil {
			return nil, badLine(r.Place().Line, err)
		}
	}
	if object == nil {
		return names, nil
	}
	if err := json.Unmarshal(object, &names); err != nil {
		read := object[:min(offsetOf(err), len(object))]
		return nil, badLine(lastLineOf(read), err)
	}
	return names, nil
}

// lastLineOf returns the number of the line on which text ends.
func lastLineOf(text []byte) int { return 1 + bytes.Count(text, []byte("\n")) }

func badLine(line int, err error) error { return fmt.Errorf("line %d: %w", line, err) }

func offsetOf(err error) int {
	var syntax *json.SyntaxError
	if errors.As(err, &syntax) {
		return int(syntax.Offset)
	}
	var mistyped *json.UnmarshalTypeError
	if errors.As(err, &mistyped) {
		return int(mistyped.Offset)
	}
	return 0
}

const namePadding = " \t\u00A0\",;"

func addName(names map[string]string, line string) error {
	if strings.Trim(line, namePadding) == "" || line[0] == '#' {
		return nil
	}
	at := strings.IndexByte(line, '=')
	if at < 0 {
		at = strings.IndexAny(line, "\t,;")
	}
	theirs := strings.Trim(line[:max(at, 0)], namePadding)
	ours := strings.Trim(line[at+1:], namePadding)
	if theirs == "" || strings.Contains(ours, "=") {
		return fmt.Errorf("found %q, want THEIRS=OURS", line)
	}
	names[theirs] = ours
	return nil
}

// Mapping returns the suggestions as a file for [ReadNames], with the doubtful ones as comments.
func (r *Report) Mapping() string {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s: the decoder's names, and the fields that their values follow.\n", r.Format)
	for _, s := range r.Suggestions {
		line := s.Theirs + "=" + s.Ours
		if s.Doubt == "" && !readsBackAs(line, s) {
			s.Doubt = "the name does not fit on a line; use a JSON object"
		}
		if s.Doubt != "" {
			line = "# " + printable(line+"   doubtful: "+s.Doubt)
		}
		b.WriteString(line + "\n")
	}
	return b.String()
}

// readsBackAs reports whether a line is safe to print, and gives [ReadNames] the pair.
func readsBackAs(line string, s Suggestion) bool {
	names, _ := ReadNames(strings.NewReader(line)) // an error leaves no names
	return names[s.Theirs] == s.Ours && !strings.ContainsFunc(line, unicode.IsControl)
}
