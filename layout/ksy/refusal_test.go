package ksy_test

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestFaultsOfADefinitionNameTheirLine(t *testing.T) {
	value := func(expression string) string {
		return "seq: [{id: n, type: u1}, {id: s, type: strz}]\ninstances: {x: {value: '" + expression + "'}}"
	}
	field := func(keys string) string { return "seq:\n  - {id: a, " + keys + "}" }
	for definition, want := range map[string]string{
		"seq:\n  - id: a: b":                                    "want YAML",
		"doc: x\nsequence: []":                                  `the key "sequence"`,
		"doc: x\nseq: {id: a}":                                  "found keys with values, want a list",
		"seq:\n  - {id: A, type: u1}":                           `the name "A"`,
		"seq: [{id: a, type: u1},\n {id: a, type: u1}]":         "two fields called",
		"enums:\n  e: {x: y}":                                   "an integer",
		"types:\n  t: {meta: {endian: middle}}":                 "le or be",
		"types:\n  t: {meta: {ks-opaque-types: true}}":          "written in code",
		"types:\n  t: {params: [{id: p, type: what}]}":          "the name of a type",
		"types: {t: {params: [{id: p}]}}\nseq: [{type: t}]":     "0 arguments for t, want 1",
		"doc: x\ninstances: {a: {value: b}, b: {value: a + 1}}": "depends on itself",
		"doc: x\ninstances: {a: {pos: a, type: u1}}":            "depends on itself",
		field("type: u3"):                                       `the type "u3"`,
		field("type: u2, size: 4"):                              "it on a number",
		field("type: str"):                                      "size, size-eos or terminator",
		field("type: strz, encoding: klingon"):                  "IANA",
		field("size: 1, size-eos: true"):                        "one of them",
		field("size-eos: maybe"):                                "true or false",
		field("terminator: 256"):                                "0 to 255",
		field("terminator: 0, include: true, consume: false"):   "two fields share",
		field("size: 1.5"):                                      "found a float, want an integer",
		field("size: 1, process: rot13"):                        "xor, rol",
		field("size: 1, process: xor"):                          "0 arguments",
		field("type: u1, repeat: often"):                        "expr, eos or until",
		field("type: u1, repeat: expr"):                         "repeat-expr",
		field("type: u1, repeat-until: true"):                   "repeat: until",
		field("type: u1, if: 1"):                                "want a boolean",
		field("type: u1, enum: none"):                           "the name of an enum",
		field("type: u1, valid: {}"):                            "no test",
		field("type: u1, valid: {eq: 1, max: 2}"):               "several tests",
		field(`type: u1, valid: '"a"'`):                         "a comparison of an integer with text",
		field("contents: a, valid: 1"):                          "one of them",
		field("type: {switch-on: 1}"):                           "switch-on and cases",
		value("n +"):                                            "the end of the expression",
		value("(n"):                                             `want ")"`,
		value("n n"):                                            "an operator",
		value("m"):                                              `the name "m", want a field of sat`,
		value("n.length"):                                       "a method of an integer",
		value("s - 1"):                                          "found text",
		value("_index"):                                         "only where a field repeats",
		value("_sizeof"):                                        "something that varies",
		value("sizeof<str>"):                                    "the size of",
		value("n.as<what>"):                                     `the type "what"`,
		value("e::x"):                                           "a value of an enum",
		value(`"\q"`):                                           "escapes",
		value("[1].to_s(s)"):                                    "the encoding",
		value(strings.Repeat("(", 2000)):                        "at most 1000 levels",
		value("n" + strings.Repeat("+n", 6000)):                 "over 5000",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := loadText(head + definition)
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), "sat.ksy:3: ", want)
		})
	}
	for definition, want := range map[string]string{
		"":                                   "a Kaitai definition",
		"seq: []":                            "meta with an id",
		"- 1":                                "found a list",
		head + "params: [{id: p}]":           "none on the type of a whole frame",
		"meta: {id: a}\nseq: [{type: u2}]":   "u2 with no byte order",
		"meta: {id: a}\nseq: [{type: strz}]": "no encoding",
		"meta: {id: a, imports: [other]}":    "other.ksy",
	} {
		_, err := loadText(definition)
		testkit.MustRefuse(t, err)
		testkit.Contains(t, err.Error(), "sat.ksy:", want)
	}
}

func TestAliasesCannotMakeADefinitionHuge(t *testing.T) {
	laughs := "-t0: &t0 {seq: [{type: u1}]}\n"
	for i := 1; i < 40; i++ {
		laughs += fmt.Sprintf("-t%d: &t%[1]d {types: {a: *t%d, b: *t%[2]d}}\n", i, i-1)
	}
	for definition, want := range map[string]string{
		laughs + "types: {a: *t39}":          "entries",
		"types: &a {t: {types: *a}}":         "types within one another",
		"types: &a {t: &b {<<: *b}}":         "merges without end",
		strings.Repeat("# comment\n", 2<<20): "too large",
	} {
		_, err := loadText(head + definition)
		testkit.MustRefuse(t, err)
		testkit.Contains(t, err.Error(), want)
	}
}

func TestFramesThatDoNotFitNameTheFieldAndTheOffset(t *testing.T) {
	const cells = "seq: [{id: n, type: u1}, {id: cells, type: cell, repeat: expr, repeat-expr: n}]\ntypes: {cell: {seq: [{id: v, "
	named := func(expression string) string {
		return "doc: ':field x: x'\nseq: [{id: n, type: s1}, {id: s, type: strz}, {id: no, type: u1, if: false}]\n" +
			"instances: {x: {value: '" + expression + "'}, none: {value: 1, if: false}}"
	}
	for _, c := range []struct {
		definition, frame string
		kind              satcodec.Kind
		want              string
	}{
		{cells + "type: u2}]}}", "02 0001 00", satcodec.ErrLength, "sat: cells[1].v at offset 3: wrong length: found 1 byte, want 2"},
		{cells + "type: u1, valid: {any-of: [1, 2]}}]}}", "02 01 03", satcodec.ErrSyntax, "cells[1].v at offset 2: bad syntax: found 3, want 1 or 2"},
		{cells + "type: u1, valid: {max: 2}}]}}", "01 03", satcodec.ErrSyntax, "want at most 2"},
		{cells + "contents: [0xaa]}]}}", "01 03", satcodec.ErrSyntax, "found 03, want aa"},
		{cells + "type: strz}]}}", "01 41", satcodec.ErrLength, "the terminator 00"},
		{cells + "type: strz}]}}", "01 8000", satcodec.ErrSyntax, "cells[0].v at offset 1: bad syntax: found 80, want text in ASCII"},
		{cells + "type: str, size: 2, encoding: UTF-16BE}]}}", "01 d800", satcodec.ErrSyntax, "text in UTF-16BE"},
		{cells + "size: _parent.n - 2}]}}", "01", satcodec.ErrLength, "a size of -1"},
		{cells + "size: 1, process: zlib}]}}", "01 00", satcodec.ErrSyntax, "zlib can undo"},
		{cells + "size: w}, {id: w, type: u1}]}}", "01 00", satcodec.ErrSyntax, "a use of w, which this frame lacks"},
		{named("1 / n"), "0000", satcodec.ErrRange, "x at offset 2: out of range: found a division by 0"},
		{named("s.to_i"), "001b00", satcodec.ErrSyntax, `found "\x1b", want a number in base 10`},
		{named("s.to_i(n)"), "0000", satcodec.ErrSyntax, "a radix"},
		{named("1 << n"), "ff00", satcodec.ErrSyntax, "suits the operation"},
		{named("none + 1"), "0000", satcodec.ErrSyntax, "found nothing, want a number"},
		{named("none < 1"), "0000", satcodec.ErrSyntax, "have an order"},
		{named("(n * 1e308).to_i"), "0900", satcodec.ErrSyntax, "a finite number"},
	} {
		t.Run(c.want, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(define(t, c.definition).Decode(testkit.Hex(c.frame))), c.kind, c.want)
		})
	}
}

func TestNoFrameRunsAway(t *testing.T) {
	var bomb bytes.Buffer
	w := zlib.NewWriter(&bomb)
	testkit.Must(w.Write(make([]byte, 20<<20)))
	testkit.OK(t, w.Close())
	doubling := "seq: [{id: t0, type: str, size: 1}]\ninstances:\n"
	branching := "seq: [{type: t30}]\ntypes:\n  t0: {}\n"
	for i := 1; i <= 30; i++ {
		doubling += fmt.Sprintf("  t%d: {value: t%d + t%[2]d}\n", i, i-1)
		branching += fmt.Sprintf("  t%d: {seq: [{type: t%d}, {type: t%[2]d}]}\n", i, i-1)
	}
	for _, c := range []struct {
		definition string
		frame      []byte
		want       string
	}{
		{"seq: [{id: again, type: sat}]", nil, "200 levels"},
		{"seq: [{id: a, size: 0, repeat: eos}]", []byte{1}, "an item of no bytes"},
		{"seq: [{id: a, size: 0, repeat: until, repeat-until: false}]", nil, "values"},
		{"seq: [{id: n, type: u4}, {id: a, size: 0, repeat: expr, repeat-expr: n}]", testkit.Hex("ffffffff"), "values"},
		{"seq: [{id: n, type: u4}, {id: a, type: u1, repeat: expr, repeat-expr: n}]", testkit.Hex("ffffffff"), "a[0] at offset 4"},
		{"seq: [{id: n, type: u8}, {id: a, size: n}]", testkit.Hex("ffffffffffffffff"), "wrong length"},
		{"seq: [{id: a, size-eos: true, process: zlib}]", bomb.Bytes(), "16777216 bytes"},
		{"seq: [{id: a, size: p}]\ninstances: {p: {pos: 0, type: u1, if: _root.p > 0}}", []byte{1}, "depends on itself"},
		{"seq: [{id: a, type: u1, if: p.q > 0}]\ninstances: {p: {pos: 0, type: sat}, q: {value: 1}}", []byte{1}, "200 levels"},
		{doubling, []byte("a"), "16777216 bytes"},
		{branching, nil, "values"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := define(t, c.definition).Decode(c.frame)
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), c.want)
			testkit.AtMost(t, len(err.Error()), 500)
		})
	}
}
