package ksy_test

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// chooser returns a definition whose field "goal" a frame has only if a condition holds.
func chooser(condition string) string {
	return `
seq:
  - {id: a, type: u1}
  - {id: b, type: s2}
  - {id: text, type: str, size: 4}
  - {id: word, type: strz}
  - {id: raw, size: 2}
  - {id: goal, type: u1, if: '` + condition + `'}
instances: {peek: {pos: 1, type: u1}, high: {value: a >> 4}}`
}

func TestSamplesMeetConditions(t *testing.T) {
	for _, condition := range []string{
		"a == 7 and b == -300", "a > 200 or a < 0", "not (a <= 9)", "a != 0", "b < -5", "a & 0x13 == 0x11", "a | 1 == 0x21", "a ^ 5 == 1",
		"(a << 8) + b == 0x319", "a % 4 == 3", "100 - a == 58", "a * 0.5 >= 20", "b / 10 == -3", "high == 9 and a & 1 == 1",
		"(a > 3 ? 1 : 0) == 1", "peek == 0x7e", `text == "ABCD"`, `text != "TEXT"`, `text.substring(1, 3) == "42"`, "text.to_i(16) == 255",
		"word.length == 11", "word.to_i == 1234", "raw[1] == 9", "_io.size == 40", "a.as<f8> == 3", "(a == 2).to_i == 1",
	} {
		t.Run(condition, func(t *testing.T) {
			s := define(t, chooser(condition))
			samples, unreached := s.Definition.SampleFrames()
			testkit.Equal(t, unreached, nil)
			testkit.OK(t, testkit.Err(decode(t, s, samples[len(samples)-1].Frame).Get("goal")))
		})
	}
}

func TestSamplesTakeEachCase(t *testing.T) {
	s := define(t, `
seq:
  - {id: call, type: str, size: 2, process: ror(1), valid: {any-of: ['"CQ"']}}
  - {id: path, type: u1, repeat: until, repeat-until: _ & 1 == 1, if: 'call.length == 2'}
  - {id: kind, type: u1, valid: {max: 5}}
  - id: body
    type:
      switch-on: kind
      cases:
        0: by_size
        1: by_text
        2: packets
        9: by_text
        _: u2
types:
  by_size:
    seq: [{id: n, size-eos: true, type: {switch-on: _io.size, cases: {8: u4, 12: u8}}}]
  by_text:
    seq:
      - {id: name, type: str, terminator: 44, consume: false}
      - {id: rest, type: {switch-on: name, cases: {'"EPS"': u1, '"OBC"': u2, _: u4}}}
  packets:
    seq: [{id: zone, size: 40, type: zone}]
  zone:
    seq: [{id: list, type: packet, repeat: eos}]
  packet:
    seq: [{id: size, type: u2}, {id: data, size: size + 1}]`)
	samples, unreached := s.Definition.SampleFrames()
	testkit.Equal(t, unreached, []string{"sat.ksy:14: body as by_text (case 9)"})
	var variants []string
	for _, sample := range samples {
		roundTrips(t, s, decode(t, s, sample.Frame), sample.Frame)
		variants = append(variants, sample.Variant)
	}
	testkit.Contains(t, strings.Join(variants, "|"), "n as u4 (case 8)", `rest as u1 (case "EPS")`, "body as packets", "body as u2")
	testkit.Equal(t, len(s.Messages()), 4)
}

func TestSamplesNameThePathsThatLeadNowhere(t *testing.T) {
	_, unreached := define(t, "doc: |\n  :field a: aa\nseq: [{id: a, type: u1}]").Definition.SampleFrames()
	testkit.Equal(t, unreached, []string{`sat.ksy:3: a, whose path "aa" leads to no value`})
}

func TestSealKeepsWhatItCan(t *testing.T) {
	s := define(t, `
doc: ':field ratio: ratio'
seq:
  - {id: sync, contents: [0xeb]}
  - {id: text, type: str, size: 2}
  - {id: size, type: u1}
  - {id: data, size: size}
  - {id: last, type: u2}
instances: {ratio: {value: text.to_i / last}}`)
	for frame, want := range map[string]string{
		"eb 3132 01 aa 0005 77": "eb 3132 01 aa 0005 77",
		"00 3132 01 aa 0005 77": "eb 3132 01 aa 0005 77",
		"eb b1b2 01 aa 0000":    "eb 3132 01 aa 0001",
		"eb 4142 ff aabb0005":   "eb 3131 02 aabb 0005",
		"":                      "eb 3131 00 0001",
	} {
		testkit.Equal(t, s.Seal(testkit.Hex(frame)), testkit.Hex(want))
	}
	impossible := define(t, "seq: [{id: a, type: u1, valid: 256}]")
	testkit.Equal(t, impossible.Seal([]byte{1}), []byte{1})
	testkit.Equal(t, len(impossible.Messages()), 0)
}

func TestEvidenceCountsCheckedBytes(t *testing.T) {
	s := define(t, `
seq:
  - {id: version, type: b3, valid: 1}
  - {id: kind, type: b5}
  - {id: id, type: u2le, valid: {any-of: [1, 2]}}
  - {id: range, type: u1, valid: {max: 9}}
  - {id: body, type: {switch-on: kind, cases: {1: named, 2: marked}}}
types:
  named: {seq: [{id: call, type: str, size: 3, process: ror(1), valid: '"SAT"'}, {id: n, type: u1}]}
  marked: {seq: [{id: marks, contents: [7], repeat: eos}]}`)
	for frame, want := range map[string]int{
		"21 0100 00 a682a8 00": 5, "21 0100 00 a682a8": 5, "21 0100 00 a682aa 00": 0, "21 0300 00 a682a8 00": 0,
		"20 0100 00 a682a8": 0, "22 0200 00 0707": 4, "22 0200 00 07": 0, "": 0,
	} {
		t.Run(frame, func(t *testing.T) { testkit.Equal(t, s.Definition.Evidence(testkit.Hex(frame)), want) })
	}
}
