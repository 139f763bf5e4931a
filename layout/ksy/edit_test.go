package ksy_test

import (
	"encoding"
	"encoding/json"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

const beacon = `
seq:
  - {id: sync, contents: [0xeb]}
  - {id: mode, type: b2, enum: modes}
  - {id: has_extra, type: b1}
  - {id: kind, type: u1}
  - {id: size, type: u1}
  - {id: body, size: size - 1, type: {switch-on: kind, cases: {1: power, 2: note}}}
  - {id: extra, type: s1, if: has_extra}
instances:
  tail: {pos: _io.size - 1, type: u1}
  kind_again: {pos: 2, type: u1}
enums: {modes: {0: off, 1: safe}}
types:
  power:
    seq:
      - {id: count, type: u1}
      - {id: cells, type: u2le, repeat: expr, repeat-expr: count}
      - {id: level, type: f4}
    instances: {volts: {value: 'cells[0] * 0.5 - 1'}, high: {value: 'cells[0] >> 8'}}
  note:
    seq:
      - {id: call, type: strz, size: 4}
      - {id: digits, type: str, terminator: 44}
      - {id: packed, size: 4, process: satnogsdecoders.process.unhexl}
    instances: {number: {value: digits.to_i}}`

const (
	powerFrame = "eb 41 01 08 01 0a00 3f800000 99"
	noteFrame  = "eb 00 02 0b 41005859 372c 30414646 99"
)

func TestJSONHasEveryBit(t *testing.T) {
	s := define(t, beacon)
	for frame, want := range map[string]string{
		powerFrame: `{"sync":"eb","mode":1,"has_extra":false,"kind":{"_skipped":1,"_value":1},"size":8,` +
			`"body":{"_type":"power","count":1,"cells":[10],"level":1,"_was":{"count":1}},"extra":null,"_was":{"size":8},"_rest":"99"}`,
		noteFrame: `{"sync":"eb","mode":0,"has_extra":false,"kind":2,"size":11,"body":{"_type":"note","call":{"_padding":"005859","_value":"A"},` +
			`"digits":"7","packed":{"_packed":"30414646","_value":"0aff"}},"extra":null,"_was":{"size":11},"_rest":"99"}`,
	} {
		testkit.Equal(t, string(testkit.Must(json.Marshal(decode(t, s, testkit.Hex(frame))))), want)
	}
}

// edited applies a replacement to a frame's JSON.
func edited(t *testing.T, s satcodec.Satellite, frame, before, after string) (satcodec.Message, error) {
	m := decode(t, s, testkit.Hex(frame))
	text := string(testkit.Must(json.Marshal(m)))
	testkit.Contains(t, text, before)
	return fromJSON(s, m.Type(), strings.Replace(text, before, after, 1))
}

func TestEditsOfJSONGoToTheirPlace(t *testing.T) {
	s := define(t, beacon)
	for _, c := range []struct{ frame, before, after, want string }{
		{powerFrame, `"mode":1`, `"mode":"off"`, "eb 01 01 08 01 0a00 3f800000 99"},
		{powerFrame, `[10]`, `[258,3.0,"4"]`, "eb 41 01 0c 03 020103000400 3f800000 99"},
		{powerFrame, `"level":1`, `"level":"-Inf"`, "eb 41 01 08 01 0a00 ff800000 99"},
		{powerFrame, `false,"kind":{"_skipped":1,"_value":1},"size":8`, `false`, "eb 40 01 08 01 0a00 3f800000 99"},
		{powerFrame, `"size":8`, `"size":9`, "eb 41 01 09 01 0a00 3f800000 00 99"},
		{noteFrame, `"A"`, `"ABC"`, "eb 00 02 0b 41424300 372c 30414646 99"},
		{noteFrame, `"7"`, `{"hex":"3132"}`, "eb 00 02 0c 41005859 31322c 30414646 99"},
		{noteFrame, `"0aff"`, `"beef"`, "eb 00 02 0b 41005859 372c 42454546 99"},
	} {
		t.Run(c.after, func(t *testing.T) {
			m, err := edited(t, s, c.frame, c.before, c.after)
			testkit.OK(t, err)
			testkit.Equal(t, encode(t, m), testkit.Hex(c.want))
		})
	}
}

func TestEditsThatWouldNotDecodeBackAreRefused(t *testing.T) {
	s := define(t, beacon)
	for _, c := range []struct{ frame, before, after, want string }{
		{powerFrame, `"mode":1`, `"mode":4`, "sat: mode: out of range: found 4, want 0 to 3"},
		{powerFrame, `"mode":1`, `"mode":"on"`, "off or safe"},
		{powerFrame, `"mode":1`, `"mode":1,"mode":1`, "twice"},
		{powerFrame, `"mode":1`, `"mood":1`, `the key "mood"`},
		{powerFrame, `"mode":1`, `"tail":1`, "an instance"},
		{powerFrame, `"eb"`, `"ec"`, "found ec, want eb"},
		{powerFrame, `"_value":1`, `"_value":2`, "body: out of range: found power, want note, which its switch chooses"},
		{powerFrame, `"_skipped":1`, `"_skipped":255`, "mode: out of range: found 1, want a value that decodes back"},
		{powerFrame, `"power"`, `"pawer"`, `"note" or "power"`},
		{powerFrame, `"count":1`, `"count":2`, "body.cells: out of range: found 1 item, want 2"},
		{powerFrame, `"size":8`, `"size":7`, "found 7 bytes, want 6"},
		{powerFrame, `[10]`, `[1.5]`, "body.cells[0]: out of range: found 1.5, want a whole number"},
		{powerFrame, `[10]`, `10`, "an array"},
		{powerFrame, `[10]`, `[` + strings.Repeat("1,", 300) + `1]`, "found 607 bytes, want another number, since size cannot be 608 (0 to 255)"},
		{powerFrame, `"has_extra":false`, `"has_extra":true`, "extra: out of range: found nothing"},
		{powerFrame, `"extra":null`, `"extra":1`, "its condition is false"},
		{noteFrame, `"7"`, `"7,8"`, `body.digits: out of range: found "7,8"`},
		{noteFrame, `"7"`, `"é"`, "text in ASCII"},
		{noteFrame, `"A"`, `"ABCDE"`, "at most 4 bytes"},
		{noteFrame, `"0aff"`, `"0a"`, "found 2 bytes, want 4 bytes"},
	} {
		t.Run(c.after[:min(len(c.after), 20)], func(t *testing.T) {
			_, err := edited(t, s, c.frame, c.before, c.after)
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), c.want)
		})
	}
}

func TestWhatIsLeftOutFollowsFromTheRest(t *testing.T) {
	s := define(t, beacon)
	for _, c := range []struct{ typeName, text, want string }{
		{"power", `{}`, "eb 00 01 06 00 00000000"},
		{"power", `{"body":{"_type":"power","cells":[1]},"extra":-1}`, "eb 20 01 08 01 0100 00000000 ff"},
		{"note", `{"body":{"_type":"note"}}`, "eb 00 02 0a 00000000 2c 30303030"},
		{"sat", `{"body":"abcd"}`, "eb 00 00 03 abcd"},
	} {
		m, err := fromJSON(s, c.typeName, c.text)
		testkit.OK(t, err)
		testkit.Equal(t, encode(t, m), testkit.Hex(c.want))
	}
	testkit.Fails(t, testkit.Err(fromJSON(s, "note", `{"kind":1}`)), satcodec.ErrRange, "type", "power, which")
	testkit.Equal(t, s.Definition.New("nothing"), nil)
	testkit.MustRefuse(t, testkit.Err(s.Definition.New("note").AppendBinary(nil)))
}

func TestSet(t *testing.T) {
	s := define(t, beacon)
	type message = satcodec.Editable
	for name, c := range map[string]struct {
		frame string
		set   func(message) error
		want  string // a frame, or the words of an error
	}{
		"an item":         {powerFrame, func(m message) error { return m.SetInt("body.cells[0]", 258) }, "eb 41 01 08 01 0201 3f800000 99"},
		"an enum":         {powerFrame, func(m message) error { return m.SetText("mode", "off") }, "eb 01 01 08 01 0a00 3f800000 99"},
		"a float":         {powerFrame, func(m message) error { return m.SetInt("body.level", 2) }, "eb 41 01 08 01 0a00 40000000 99"},
		"a list":          {powerFrame, func(m message) error { return m.SetJSON("body.cells", []byte("[]")) }, "eb 41 01 06 00 3f800000 99"},
		"a value":         {powerFrame, func(m message) error { return m.SetFloat("body.volts", 9.5) }, "eb 41 01 08 01 1500 3f800000 99"},
		"some bits":       {powerFrame, func(m message) error { return m.SetInt("body.high", 3) }, "eb 41 01 08 01 0a03 3f800000 99"},
		"a position":      {powerFrame, func(m message) error { return m.SetInt("tail", 1) }, "eb 41 01 08 01 0a00 3f800000 01"},
		"digits":          {noteFrame, func(m message) error { return m.SetInt("body.number", -25) }, "eb 00 02 0d 41005859 2d32352c 30414646 99"},
		"bytes":           {noteFrame, func(m message) error { return m.SetBytes("body.packed", []byte{1, 2}) }, "eb 00 02 0b 41005859 372c 30313032 99"},
		"between counts":  {powerFrame, func(m message) error { return m.SetFloat("body.volts", 9.6) }, "such as 9.5"},
		"too large":       {powerFrame, func(m message) error { return m.SetFloat("body.level", 1e39) }, "a 32-bit float"},
		"another kind":    {powerFrame, func(m message) error { return m.SetText("body.count", "1") }, "want an integer"},
		"a switch":        {powerFrame, func(m message) error { return m.SetInt("kind", 2) }, "which its switch chooses"},
		"a shared switch": {powerFrame, func(m message) error { return m.SetInt("kind_again", 0) }, "leaves it a power"},
		"a count":         {powerFrame, func(m message) error { return m.SetInt("body.count", 2) }, "found 1 item, want 2"},
		"a structure":     {powerFrame, func(m message) error { return m.SetInt("body", 2) }, "one value"},
		"no such field":   {powerFrame, func(m message) error { return m.SetInt("body.call", 2) }, "count or cells or level"},
		"no such item":    {powerFrame, func(m message) error { return m.SetInt("body.cells.1", 2) }, "one of 1 item"},
		"bad JSON":        {powerFrame, func(m message) error { return m.SetJSON("body.cells[0]", []byte("-1")) }, "body.cells[0]: out of range"},
	} {
		t.Run(name, func(t *testing.T) {
			m := decode(t, s, testkit.Hex(c.frame))
			err := c.set(m)
			want := c.want
			if !strings.HasPrefix(want, "eb ") {
				testkit.MustRefuse(t, err)
				testkit.Contains(t, err.Error(), want)
				want, err = c.frame, nil
			}
			testkit.OK(t, err)
			testkit.Equal(t, encode(t, m), testkit.Hex(want))
			testkit.Equal(t, testkit.Lines(m), testkit.Lines(decode(t, s, testkit.Hex(want))))
		})
	}
}

func TestAReusedMessageAllocatesNothing(t *testing.T) {
	s, frame := define(t, beacon), testkit.Hex(powerFrame)
	m := decode(t, s, frame)
	var out []byte
	testkit.NoAllocs(t, func() {
		testkit.OK(t, m.(encoding.BinaryUnmarshaler).UnmarshalBinary(frame))
		out = testkit.Must(m.AppendBinary(out[:0]))
	})
}
