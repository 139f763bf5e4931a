package station

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/jsonscan"
)

// eachObject splits JSON into its objects: on one line each, or spread over several
// and in an array as jq prints them. A line that starts with a brace always starts an
// object, so reading continues after a damaged one. A line outside any object is
// given as it is, unless it is a comment or a Markdown fence.
func eachObject(source io.Reader, take func(object []byte, line int, err error)) error {
	r := capture.NewReader(source)
	r.Form = capture.Text
	g := gatherer{take: take, stream: jsonscan.Stream{Deep: true}}
	for {
		record, err := r.Next()
		if err != nil || record.Data[0] == '{' || len(g.object) > capture.MaxLine {
			g.finish()
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, satcodec.ErrLength):
			take(nil, r.Place().Line, err)
		case err != nil:
			return err
		default:
			g.addLine(record.Data, r.Place().Line)
		}
	}
}

// A gatherer collects the lines of one object after another. It gives a damaged object
// too, as far as it was read, since decoding it will name the damage.
type gatherer struct {
	take   func(object []byte, line int, err error)
	stream jsonscan.Stream
	object []byte

	first, indent int  // of the object's first line
	damaged       bool // the object has been given, and its other lines are passed over
}

func (g *gatherer) addLine(line []byte, number int) {
	indent := len(line) - len(bytes.TrimLeft(line, " \t"))
	if g.damaged {
		if indent > g.indent || line[indent] == '"' {
			return
		}
		line, g.damaged = bytes.TrimLeft(line, " \t}"), false
	}
	for len(line) > 0 {
		if len(g.object) == 0 {
			line = bytes.TrimLeft(line, "[], \t\uFEFF")
			g.first, g.indent = number, indent
			if len(line) == 0 || isRemark(line) {
				return
			}
			if line[0] != '{' {
				g.take(line, number, nil)
				return
			}
		}
		line = g.addToObject(line)
	}
}

// addToObject takes text up to the end of the object, and returns what follows.
func (g *gatherer) addToObject(text []byte) (rest []byte) {
	g.stream.Feed(text, true)
	for g.stream.Busy() {
		event, err := g.stream.Next()
		if err != nil {
			g.damaged = true
			break
		}
		if event == jsonscan.ObjectEnd {
			rest = g.stream.Rest()
			break
		}
	}
	g.object = append(g.object, text[:len(text)-len(rest)]...)
	if !g.stream.InObject() {
		g.finish()
	}
	return rest
}

func (g *gatherer) finish() {
	if len(g.object) > 0 {
		g.take(g.object, g.first, nil)
	}
	g.object = g.object[:0]
	_ = g.stream.End("") // what was given shows that it is cut
}

func isRemark(line []byte) bool {
	return slices.ContainsFunc([]string{"#", "//", "```", "~~~"}, func(mark string) bool { return bytes.HasPrefix(line, []byte(mark)) })
}
