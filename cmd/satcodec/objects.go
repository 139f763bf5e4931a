package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
)

// eachObject splits JSON into its objects: on one line each, or spread over several
// and in an array as jq prints them. A line that starts with a brace always starts
// one, so a damaged object costs no other.
func eachObject(source io.Reader, take func(object []byte, place capture.Place, err error)) error {
	r := capture.NewReader(source)
	r.Form = capture.Text
	var object []byte
	var place capture.Place
	depth, taken := 0, false
	finish := func() {
		if len(object) > 0 {
			take(object, place, nil)
			taken = true
		}
		object, depth = object[:0], 0
	}
	for {
		record, err := r.Next()
		if err != nil || record.Data[0] == '{' || len(object) > capture.MaxLine {
			finish()
		}
		switch {
		case errors.Is(err, io.EOF) && taken:
			return nil
		case errors.Is(err, io.EOF) || errors.Is(err, satcodec.ErrUnknown):
			return noFrame("nothing", "JSON as decode -format json prints it")
		case errors.As(err, new(*satcodec.Error)):
			take(nil, r.Place(), err)
			continue
		case err != nil:
			return err
		}
		for line := record.Data; len(line) > 0; {
			if len(object) == 0 {
				line, place = bytes.TrimLeft(line, "[], \t\uFEFF"), r.Place()
			}
			end := objectEnd(line, &depth)
			if object, line = append(object, line[:end]...), line[end:]; depth <= 0 {
				finish()
			}
		}
	}
}

// objectEnd follows the braces outside strings, and returns where they close, or
// else the length of the line.
func objectEnd(line []byte, depth *int) int {
	for i, quoted := 0, false; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case c == '{' && !quoted:
			*depth++
		case c == '}' && !quoted:
			if *depth--; *depth == 0 {
				return i + 1
			}
		}
	}
	return len(line)
}
