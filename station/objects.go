package station

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
)

// eachObject splits JSON into its objects: on one line each, or spread over several
// and in an array as jq prints them. A line that starts with a brace always starts an
// object, so reading continues after a damaged one. A line outside any object is
// given as it is, unless it is a comment or a Markdown fence.
func eachObject(source io.Reader, take func(object []byte, line int, err error)) error {
	r := capture.NewReader(source)
	r.Form = capture.Text
	var object []byte
	var first, depth int
	finish := func() {
		if len(object) > 0 {
			take(object, first, nil)
		}
		object, depth = object[:0], 0
	}
	for {
		record, err := r.Next()
		if err != nil || record.Data[0] == '{' || len(object) > capture.MaxLine {
			finish()
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, satcodec.ErrLength):
			take(nil, r.Place().Line, err)
			continue
		case err != nil:
			return err
		}
		for line := record.Data; len(line) > 0; {
			if len(object) == 0 {
				line, first = bytes.TrimLeft(line, "[], \t\uFEFF"), r.Place().Line
				if isRemark(line) {
					break
				}
			}
			end := objectEnd(line, &depth)
			object, line = append(object, line[:end]...), line[end:]
			if depth <= 0 {
				finish()
			}
		}
	}
}

func isRemark(line []byte) bool {
	return slices.ContainsFunc([]string{"#", "//", "```", "~~~"}, func(mark string) bool { return bytes.HasPrefix(line, []byte(mark)) })
}

// objectEnd follows the braces outside strings, and returns where they close, or
// else the length of the line.
func objectEnd(line []byte, depth *int) int {
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case '"':
			i = stringEnd(line, i+1)
		case '{':
			*depth++
		case '}':
			*depth--
			if *depth == 0 {
				return i + 1
			}
		}
	}
	return len(line)
}

// stringEnd returns the index of the quote that closes a string, or the line's length.
func stringEnd(line []byte, from int) int {
	for i := from; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case '"':
			return i
		}
	}
	return len(line)
}
