package report

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
)

// textCell makes text safe for a terminal. It also keeps a spreadsheet from taking the
// text as a formula, even one that splits cells at semicolons.
func textCell(s string) string {
	if isPlain(s) {
		return s
	}
	s = satcodec.Text(s).String()
	if start := strings.TrimLeft(s, " "); strings.IndexAny(start, "=+-@＝＋－＠") == 0 {
		s = "'" + s
	}
	if strings.ContainsAny(s, `,;"`) {
		return `"` + strings.ReplaceAll(strings.ReplaceAll(s, ";", `\x3b`), `"`, `""`) + `"`
	}
	return s
}

// isPlain is true of most names and call signs, which need no care.
func isPlain(s string) bool {
	for i := range len(s) {
		c := s[i]
		isLetter := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
		isDigit := c >= '0' && c <= '9'
		if !isLetter && !isDigit && c != '_' && c != '.' && c != ' ' {
			return false
		}
	}
	return true
}

func rawCell(r *satcodec.Reading) string {
	switch {
	case !r.Raw.Encoding.IsFloat():
		return r.Raw.String()
	case r.HasValue():
		return floatCell(r.Raw.Float64())
	case math.IsInf(r.Raw.Float64(), 0):
		return textCell(r.Raw.String()) // its sign would start a formula
	}
	return r.Raw.String()
}

// floatCell gives the digits that JSON has.
func floatCell(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func valueCell(r *satcodec.Reading) string {
	if r.Raw.Encoding.IsFloat() && r.HasValue() {
		return floatCell(r.Value)
	}
	return r.FormatValue()
}

func timeCell(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339Nano)
}

// remarks has what a row must not lose for want of a column.
func remarks(text string, stale, damaged bool) string {
	if stale {
		text += " (stale)"
	}
	if damaged {
		text += " (damaged)"
	}
	if stale || damaged {
		text = strings.TrimPrefix(text, " ")
	}
	return text
}

func appendRow(b []byte, cells []string) []byte {
	for i, cell := range cells {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(b, cell...)
	}
	return append(b, '\n')
}
