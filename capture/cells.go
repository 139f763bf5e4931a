package capture

import (
	"bytes"
	"encoding/csv"
	"slices"
)

const (
	delimiters = "|\t;," // the first of them that a line has counts
	mostCells  = 16384   // the width of a spreadsheet
)

// A cellSplitter splits one line at a time, so that a stray quote costs no other row.
type cellSplitter struct {
	delimiter byte
	cells     [][]byte
	line      bytes.Reader
	csv       *csv.Reader
}

// split leaves a line whole if it has no delimiter outside quotes, or too many.
func (s *cellSplitter) split(text []byte) {
	s.cells = append(s.cells[:0], unquote(text))
	if !slices.ContainsFunc([]byte(delimiters), func(c byte) bool { return bytes.IndexByte(text, c) >= 0 }) {
		return
	}
	// The even parts lie outside quotes. CSV allows no spaces between them and a quote.
	parts := bytes.Split(text, []byte(`"`))
	var outside []byte
	for i := 0; i < len(parts); i += 2 {
		parts[i] = bytes.Trim(parts[i], " ")
		outside = append(outside, parts[i]...)
	}
	for _, delimiter := range []byte(delimiters) {
		count := bytes.Count(outside, []byte{delimiter})
		if 0 < count && count < mostCells {
			s.splitAt(delimiter, bytes.Join(parts, []byte(`"`)))
			return
		}
	}
}

func (s *cellSplitter) splitAt(delimiter byte, text []byte) {
	if s.csv == nil {
		s.csv = csv.NewReader(&s.line)
		s.csv.LazyQuotes, s.csv.ReuseRecord, s.csv.FieldsPerRecord = true, true, -1
	}
	s.line.Reset(text)
	s.csv.Comma = rune(delimiter)
	record, _ := s.csv.Read() // with lazy quotes, any line is a record
	s.delimiter, s.cells = delimiter, s.cells[:0]
	for _, cell := range record {
		s.cells = append(s.cells, unquote([]byte(cell)))
	}
}

// unquote drops the marks that keep a spreadsheet from taking hex as a number.
func unquote(cell []byte) []byte {
	cell = bytes.TrimPrefix(trim(cell), []byte("="))
	return trim(bytes.Trim(cell, `"'`))
}
