package station

import (
	"bytes"
	"errors"
	"regexp"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/fault"
)

// editedHeadSize is how much of an input is looked at for the JSON of results.
const editedHeadSize = 64 << 10

// isEdited reports whether an input that starts so is one for readEdited. Lines of bare hex are,
// since results may follow them. The JSON of other programs is not.
func (in *input) isEdited(start []byte) bool {
	if !slices.Contains([]capture.Form{"", capture.JSON, capture.Hex}, in.Form) {
		return false
	}
	lines := linesOf(start)
	text := bytes.Join(lines, nil)
	switch {
	case bytes.IndexByte(text, 0) >= 0:
		return false
	case slices.ContainsFunc(lines, startsObject):
		return hasMember(text, "message|error") || !hasMember(text, "frame|pdu|hex")
	}
	return !slices.ContainsFunc(lines, func(line []byte) bool { return !isBareHex(line) && !isRemark(line) })
}

// linesOf returns the lines of a text, which may be zipped or in UTF-16.
func linesOf(file []byte) (lines [][]byte) {
	r := capture.NewReader(bytes.NewReader(file))
	r.Form = capture.Text
	for {
		record, err := r.Next()
		if err != nil {
			return lines
		}
		lines = append(lines, bytes.Clone(bytes.TrimSpace(record.Data)))
	}
}

func startsObject(line []byte) bool {
	rest, found := bytes.CutPrefix(bytes.TrimLeft(line, "[, \t\uFEFF"), []byte("{"))
	rest = bytes.TrimSpace(rest)
	return found && (len(rest) == 0 || rest[0] == '"' || rest[0] == '}')
}

func hasMember(text []byte, names string) bool {
	return regexp.MustCompile(`"(` + names + `)"\s*:`).Match(text)
}

func isBareHex(line []byte) bool { return len(bytes.Trim(line, "0123456789abcdefABCDEF")) == 0 }

// errLateResult keeps the changes in a result from being passed over.
func errLateResult() error {
	return layer.Syntax("JSON", fault.None, "a result below frames of another form", "results in an input of their own")
}

// readEdited reads the JSON of results, and lines of hex.
func (in *input) readEdited(src *stream) error {
	err := eachObject(src, func(object []byte, line int, err error) {
		r := &Result{Place: Place{Line: line}}
		if err == nil {
			err = in.build(r, object)
		}
		in.give(r, err)
	})
	if in.count == 0 && (err == nil || errors.Is(err, satcodec.ErrUnknown)) {
		return noFrame("nothing", "JSON as decode -format json prints it, or lines of hex")
	}
	return err
}

func (in *input) build(r *Result, object []byte) error {
	if object[0] == '{' {
		built, err := in.Decoder.DecodeJSON(object)
		if err == nil {
			r.setDecoded(built)
		}
		return err
	}
	line := capture.NewReader(bytes.NewReader(object))
	line.Form = capture.Hex
	record, err := line.Next()
	if err != nil {
		return err
	}
	r.Frame = bytes.Clone(record.Data)
	return nil
}

// takeToEncode gives a frame the message that tells how its satellite would send it. Any other
// frame has none.
func (s *session) takeToEncode(r *Result) {
	if r.Message == nil {
		if decoded, err := s.Decoder.Decode(r.Frame); err == nil {
			r.Message, r.Envelope, r.Also = decoded.Message, decoded.Envelope, decoded.Also
		}
	}
	s.give(r, nil)
}
