package ksy_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

// A feature is a definition, a frame of it, and its readings as they print, with | between.
type feature struct{ name, definition, frame, readings string }

var features = []feature{
	{"integers", `
seq: [{id: a, type: u1}, {id: b, type: s2}, {id: c, type: u4le}, {id: d, type: s8le}, {id: e, type: u8}]`,
		"ff fffe 01020304 feffffffffffffff ffffffffffffffff", "a 255|b -2|c 67305985|d -2|e 18446744073709551615"},
	{"floats", `
seq: [{id: a, type: f4, -unit: V}, {id: b, type: f8le}, {id: c, type: f4}]`,
		"3fc00000 00000000000004c0 7fa00001", "a 1.5 V|b -2.5|c raw NaN"},
	{"bits", `
seq: [{id: a, type: b3}, {id: b, type: b1}, {id: c, type: b9}, {id: d, type: u1}, {id: e, type: b4le}, {id: f, type: b6le}]`,
		"b5 af 07 9c ff", "a 5|b 1|c 181|d 7|e 12|f 57"},
	{"both orders of bits in a byte", `
seq: [{id: a, type: b2}, {id: b, type: b3le}, {id: c, type: b5}]`,
		"9d c0", "a 2|b 5|c 15"},
	{"bits wider than a word", `
seq: [{id: a, type: b4}, {id: b, type: b68, valid: '0xabcdef01234567890'}, {id: c, type: b72le}]`,
		"1abcdef01234567890 010203040506070809", "a 1|b 0abcdef01234567890|c 090807060504030201"},
	{"text", `
seq:
  - {id: a, type: str, size: 2}
  - {id: b, type: strz}
  - {id: c, type: strz, size: 4}
  - {id: d, type: str, size: 3, pad-right: 32}
  - {id: e, type: str, terminator: 44, include: true}
  - {id: f, type: str, terminator: 59, consume: false}
  - {id: g, type: str, terminator: 0, eos-error: false}`,
		"6869 6100 62007879 632020 642c 65 3b66", "a hi|b a|c b|d c|e d,|f e|g ;f"},
	{"encodings", `
seq:
  - {id: a, type: str, size: 2, encoding: utf8}
  - {id: b, type: str, size: 1, encoding: latin1}
  - {id: c, type: strz, encoding: UTF-16BE}
  - {id: d, type: str, size: 2, encoding: SJIS}`,
		"c3a9 e9 010000410000 82b1", "a é|b é|c ĀA|d こ"},
	{"repeats", `
seq:
  - {id: n, type: u1}
  - {id: a, type: u1, repeat: expr, repeat-expr: n}
  - {id: b, type: s1, repeat: until, repeat-until: _ < 0}
  - {id: c, size: _index + 1, repeat: eos}`,
		"02 0708 01ff aa bbcc", "n 2|a[0] 7|a[1] 8|b[0] 1|b[1] -1|c[0] aa|c[1] bbcc"},
	{"switches", `
seq:
  - {id: kind, type: u1, enum: kinds}
  - {id: a, type: {switch-on: kind, cases: {'kinds::on': u2, 'kinds::off': u1}}}
  - {id: b, size: 2, type: {switch-on: a, cases: {1: pair}}}
  - {id: c, type: {switch-on: b.as<bytes>, cases: {[1, 2]: pair, _: u1}}}
  - {id: d, type: {switch-on: '"x"', cases: {'"y"': u1}}}
enums: {kinds: {0: off, 1: {id: on}}}
types: {pair: {seq: [{id: x, type: u1}, {id: y, type: u1}]}}`,
		"00 05 0102 0304", "kind 0 off|a 5|b 0102|c.x 3|c.y 4"},
	{"conditions and relatives", `
seq: [{id: flag, type: b1}, {id: a, type: outer, size: 3}, {id: b, type: u1, if: not flag}]
types:
  outer:
    seq: [{id: n, type: u1}, {id: inner, type: inner, if: _root.flag}]
    types:
      inner:
        seq: [{type: u1}]
        instances: {sum: {value: _parent.n + _io.size * 10 + _io.pos * 100}, never: {value: 1, if: _io.eof}}`,
		"ff 040506 07", "flag 1|a.n 4|a.inner.sum 234"},
	{"instances at a position", `
seq:
  - {id: first, type: b4}
  - {id: second, type: b4, if: peek == 0x34}
  - {id: part, type: part, size: 2}
instances:
  peek: {pos: 1, type: u1}
  last: {io: part._io, pos: 1, type: u1}
  beyond: {pos: 9, type: u1}
types: {part: {}}`,
		"12 34 5678", "first 1|second 3|peek 52|last 120|beyond"},
	{"parameters", `
seq: [{id: n, type: u1}, {id: a, type: 'cell(n * 2, true, [n, 300])'}, {id: b, type: shell}]
types:
  cell:
    params: [{id: size, type: u1}, {id: loud, type: bool}, {id: limits, type: 'u2[]'}]
    seq: [{id: data, size: size}]
    instances: {top: {value: 'loud ? limits.max : limits.min'}}
  shell: {seq: [{id: pearl, type: pearl, parent: _parent}]}
  pearl: {seq: [{id: data, size: _parent.n}]}`,
		"01 aabb cc", "n 1|a.data aabb|a.top 300|b.pearl.data cc"},
	{"a byte order from the frame", `
seq: [{id: mark, type: str, size: 1}, {id: body, type: body}]
types:
  body:
    meta: {endian: {switch-on: _parent.mark, cases: {_: be, '"I"': le}}}
    seq: [{id: a, type: u2}, {id: inner, type: inner}]
    types: {inner: {seq: [{id: b, type: u2}]}}`,
		"49 0100 0200", "mark I|body.a 1|body.inner.b 2"},
	{"checks", `
seq:
  - {id: a, contents: [0x1a, CF]}
  - {id: b, type: u1, valid: {min: 2, max: 4}}
  - {id: c, type: str, size: 1, valid: {any-of: ['"x"', '"y"']}}
  - {id: d, type: u1, valid: {expr: d == b + 1}}
  - {id: e, type: u1, enum: modes, valid: {in-enum: true}}
  - {id: f, type: u1, valid: {eq: b}, repeat: expr, repeat-expr: 1}
enums: {modes: {7: safe}}`,
		"1a4346 03 79 04 07 03", "a 1a4346|b 3|c y|d 4|e 7 safe|f[0] 3"},
	{"Kaitai's processes", `
seq:
  - {id: key, type: u1}
  - {id: a, size: 2, process: xor(key)}
  - {id: b, size: 3, process: 'xor([1, 2])'}
  - {id: c, size: 2, process: ror(1), type: str}
  - {id: d, size: 1, process: rol(3)}
  - {id: e, size-eos: true, process: zlib, type: str}`,
		"0f f00f 101010 86a2 81 789c4b4c4a0600024d0127", "key 15|a ff00|b 111211|c CQ|d 0c|e abc"},
	{"SatNOGS's processes", `
seq:
  - {id: a, size: 4, process: satnogsdecoders.process.unhexl, type: word}
  - {id: b, size: 2, process: satnogsdecoders.process.hexl, type: str}
  - {id: c, size: 5, process: satnogsdecoders.process.b64decode, type: word}
  - {id: d, size: 2, process: satnogsdecoders.process.b64encode, type: str}
  - {id: e, size: 3, process: satnogsdecoders.process.b85decode, type: word}
  - {id: f, size: 2, process: satnogsdecoders.process.b85encode, type: str}
  - {id: g, size: 2, process: 'satnogsdecoders.process.scrambler(0xa9, 0xff, 7)'}
  - {id: h, size-eos: true, process: satnogsdecoders.process.elfin_pp}
types: {word: {seq: [{id: n, type: u2}]}}`,
		"30314146 01af 41610a383d 01af 214e75 01af 0000 9327932727275e5e",
		"a.n 431|b 01af|c.n 431|d Aa8=|e.n 431|f !Nu|g ff48|h 9393275e5e"},
	{"field lines", `
doc: |
  :field one: cells.0.v :field last: cells.-1.v
  :field one: missing
  :field one: cells.1.v
  :field cell___v: cells.___.v
  :field cell___extra: cells.___.extra
  :field beyond: cells.7.v
  :field dead: cells[0].v
  :field structure: cells.0
  :field all: tail
  :field uses_missing: double
seq:
  - {id: cells, type: cell, repeat: expr, repeat-expr: 3}
  - {id: missing, type: u1, if: false}
  - {id: tail, type: u1, repeat: eos}
instances: {double: {value: missing * 2}, unasked: {value: 1 / 0}}
types: {cell: {seq: [{id: v, type: u1}, {id: extra, type: u1, if: v > 1}]}}`,
		"0209 01 0308 0506", "last 3|one 1|cell_0_v 2|cell_1_v 1|cell_2_v 3|cell_0_extra 9|all[0] 5|all[1] 6"},
	{"recursion", `
seq: [{id: more, type: u1}, {id: next, type: sat, if: more > 0}]
instances: {again: {pos: 1, type: tail, if: more == 1}}
types: {tail: {instances: {same: {pos: 0, type: tail}}}}`,
		"01 00", "more 1|next.more 0"},
	{"cases of one name", `
seq: [{id: kind, type: u1}, {id: body, type: {switch-on: kind, cases: {1: 'a::t', 2: 'b::t'}}}]
types: {a: {types: {t: {seq: [{id: x, type: u1}]}}}, b: {types: {t: {seq: [{id: y, type: u1}]}}}}`,
		"02 05", "kind 2|body.y 5"},
	{"aliases and merges", `
-word: &word {type: u2, -unit: mV}
seq: [{<<: *word, id: a}, {<<: [*word], id: b, type: u1}]`,
		"0102 03", "a 258 mV|b 3 mV"},
}

func TestFeatures(t *testing.T) {
	for _, f := range features {
		t.Run(f.name, func(t *testing.T) {
			s, frame := define(t, f.definition), testkit.Hex(f.frame)
			m := decode(t, s, frame)
			testkit.Equal(t, strings.Join(testkit.Lines(m), "|"), f.readings)
			roundTrips(t, s, m, frame)
			typeListsReadings(t, s, m)
		})
	}
}

// The values are Python's.
func TestExpressions(t *testing.T) {
	const fields = `
seq: [{id: n, type: s1}, {id: top, type: u8}, {id: text, type: str, size: 4}, {id: raw, size: 2}, {id: pair, type: pair}]
enums: {modes: {1: off}}
types: {pair: {seq: [{id: a, type: b3}, {id: b, type: u2, repeat: expr, repeat-expr: 2}]}}
instances:
  x:
    value: |
      `
	frame := testkit.Hex("f9 ffffffffffffffff 20313220 0905 00 0001 0002")
	for expression, want := range map[string]string{
		"n / 2": "-4", "7 % -3": "-2", "n % 3": "2", "n / -2": "3", "n / 2.0": "-3.5", "n.as<f8> / 2": "-3.5", "n % 2.5": "0.5",
		"(n < 0 ? 1 : 0.5) / 2": "0.5", "0xffffffff << 8": "1099511627520", "n >> 1": "-4", "n >> 70": "-1", "~n": "6", "-n": "7",
		"top - 1": "18446744073709551614", "top + 1": "", "top * top - 1": "", "top / 2": "9223372036854775807", "1 << 64": "",
		"top & 0xf0 | 1 ^ 3": "242", "top >> 60": "15", "top % 10": "5", "(top ^ 1) + n": "18446744073709551607", "top | 1 > n": "1",
		"1 + 2 * 3 << 1": "14", "not n > 0 and true or false": "1", "n <= -7 and n >= -7.0 and n != 7": "1", "(top + 1).to_s": "18446744073709551616",
		"(top * 1000) >> 32": "4294967295999", "top + 1 - top": "1", "(top << 8) & 0xffff": "65280", "top * -4 / 8.0": "-9.223372036854776e+18",
		"top * 2 > top": "1", "top * 2 < 1e30": "1", "(1 << 5000) >> 5000": "", "0x10000000000000000 % 7": "2", "1e20.to_i / 100": "1000000000000000000",
		`"99999999999999999999".to_i % 1000`: "999", "top * 2 / 0": "",
		"0b1_01 + 0o17 + 1_000 + 010": "1030", "1e3 + .5 + 2.": "1002.5", "+n": "-7", "2.to_s": "2", "1e19.to_i": "10000000000000000000",
		"text.to_i": "12", "text.to_i(16)": "18", `"-0x1_f".to_i(16)`: "-31", `"1__0".to_i`: "", "(-2.7).to_i": "-2", "true.to_i": "1",
		"text.length": "4", `"añb".reverse`: "bña", `"añb".substring(1, 9)`: "ñb", "text.substring(-3, -1)": "12", `text < "2"`: "1",
		`"a\t" 'b\t' + n.to_s`: `a\tb\\t-7`, `"\u00e9\101"`: "éA", `raw.to_s("ASCII").length`: "2", "raw == [9, 5]": "1",
		"raw[0] + raw.last + raw.size": "16", "raw.min": "5", "pair.b.first + pair.b[-1]": "3", "[1.5, 2].max": "2", "[].as<bytes>.length": "0",
		"modes::off": "1 off", "modes::off.to_i": "1", "sizeof<pair> + bitsizeof<b3>": "8", "_sizeof + pair._sizeof + pair.b._sizeof": "29",
	} {
		t.Run(expression, func(t *testing.T) {
			r, err := decode(t, define(t, fields+expression), frame).Get("x")
			if want == "" && err != nil {
				return
			}
			testkit.OK(t, err)
			testkit.Equal(t, r.String(), strings.TrimSpace("x "+want))
		})
	}
}

func TestTypeIsTheInnermostChoice(t *testing.T) {
	s := define(t, `
seq: [{id: a, type: u1}, {id: body, type: {switch-on: a, cases: {1: outer}}}]
types:
  outer:
    seq:
      - {id: head, type: {switch-on: 1, cases: {1: head}}}
      - {id: b, type: u1}
      - {id: inner, type: {switch-on: b, cases: {1: eps, 2: obc}}}
      - {id: list, type: {switch-on: 1, cases: {1: item}}, repeat: expr, repeat-expr: 1}
  head: {}
  item: {}
  eps: {seq: [{id: volts, type: u1}]}
  obc: {seq: [{id: boots, type: u1}]}`)
	for frame, want := range map[string]string{"00": "sat", "0100": "head", "010105": "eps", "010205": "obc"} {
		testkit.Equal(t, decode(t, s, testkit.Hex(frame)).Type(), want)
	}
	listed := map[string]string{}
	for _, one := range s.Types() {
		for _, r := range one.Readings {
			listed[one.Name] += r.Name + " "
		}
	}
	testkit.Equal(t, listed["sat"], "a ")
	testkit.Equal(t, listed["eps"], "a body.b body.inner.volts ")
}

func TestImportsAndFolders(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	files := fstest.MapFS{
		"sats/my sat.ksy":     file("meta: {id: mine, imports: [common, /lib/deep]}\nseq: [{id: a, type: common}, {id: b, type: u1, enum: 'deep::modes'}]"),
		"sats/common.ksy":     file("meta: {id: common}\nseq: [{id: n, type: u1}]\ninstances: {own: {value: _root.n}}"),
		"sats/lib/deep.ksy":   file("meta: {id: deep, imports: [../common]}\nenums: {modes: {2: safe}}"),
		"sats/broken.ksy":     file("meta: {id: broken}\nseq:\n  - {id: a, type: nothing}"),
		"sats/escapes.ksy":    file("meta: {id: escapes, imports: [../secret]}"),
		"sats/notes.txt":      file("no definition"),
		"sats/._resource.ksy": file("\x00\x05"),
		"secret.ksy":          file("meta: {id: secret}"),
	}
	all, err := ksy.LoadFolder(files, "sats")
	testkit.Contains(t, err.Error(), `sats/broken.ksy:3: type: unknown: found the type "nothing"`, "sats/escapes.ksy:1", "below the definition's own folder")
	testkit.Equal(t, len(all), 1)
	testkit.Equal(t, all[0].Format, satcodec.Format("my_sat"))
	testkit.Equal(t, testkit.Lines(decode(t, all[0], []byte{1, 2})), []string{"a.n 1", "a.own 1", "b 2 safe"})
	testkit.Equal(t, ksy.Unresolved(satcodec.Satellite{}), nil)
	testkit.Fails(t, testkit.Err(ksy.Load(files, "sats")), satcodec.ErrUnknown, "not a regular file")
}
