package lossless_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

type Inner struct{ N uint8 }

type Other struct{}

type sample struct {
	Inner
	Floats  []float32
	Counts  [2]int64
	Texts   []satcodec.Text
	Bytes   []byte
	Block   [2]byte `bytes:"opaque"`
	Flag    bool    `json:",omitempty"`
	Pointer *Inner  `json:",omitempty"`
	Variant interface{}
}

const sampleJSON = `{"N":7,"Floats":[0.1,-0.0,3,1e+30,"NaN:7f800001","+Inf","-Inf"],"Counts":[-5,"9223372036854775807"],` +
	`"Texts":["é\"\u001b\u009b\udb40\udc01",{"hex":"ff00"}],"Bytes":"01ab","Block":"0203","Pointer":{"N":1},"Variant":{"Inner":{"N":2}}}`

func TestBothWays(t *testing.T) {
	want := sample{
		Inner: Inner{7},
		Floats: []float32{
			0.1, math.Float32frombits(1 << 31), 3, 1e30, math.Float32frombits(0x7F800001), float32(math.Inf(1)), float32(math.Inf(-1)),
		},
		Counts: [2]int64{-5, math.MaxInt64},
		Texts:  []satcodec.Text{satcodec.Text("é\"\x1b\u009b\U000e0001"), {0xFF, 0}},
		Bytes:  []byte{1, 0xAB}, Block: [2]byte{2, 3}, Pointer: &Inner{1}, Variant: &Inner{2},
	}
	testkit.Equal(t, string(lossless.Append(nil, want)), sampleJSON)
	got := sample{Flag: true}
	testkit.OK(t, lossless.Unmarshal([]byte(sampleJSON), &got, new(Other), new(Inner)))
	testkit.Equal(t, got, want)
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		json string
		kind satcodec.Kind
		word string
	}{
		{`{"N":256}`, satcodec.ErrRange, "N"},
		{`{"N":-1}`, satcodec.ErrRange, "0 to 255"},
		{`{"N":1.5}`, satcodec.ErrSyntax, "whole number"},
		{`{"N":null}`, satcodec.ErrSyntax, "null"},
		{`{"N":1,"N":2}`, satcodec.ErrSyntax, "once"},
		{`{"n":1}`, satcodec.ErrUnknown, `"n"`},
		{`{"Counts":[1,99999999999999999999]}`, satcodec.ErrRange, "Counts[1]"},
		{`{"Counts":[1]}`, satcodec.ErrLength, "Counts"},
		{`{"Counts":[1,2,3]}`, satcodec.ErrLength, "Counts"},
		{`{"Counts":1}`, satcodec.ErrSyntax, "array"},
		{`{"Floats":[1e39]}`, satcodec.ErrRange, "Floats[0]"},
		{`{"Floats":["NaN:3f800000"]}`, satcodec.ErrSyntax, "NaN"},
		{`{"Floats":[true]}`, satcodec.ErrSyntax, "number"},
		{`{"Flag":1}`, satcodec.ErrSyntax, "true or false"},
		{`{"Bytes":"0"}`, satcodec.ErrSyntax, "hex"},
		{`{"Bytes":0}`, satcodec.ErrSyntax, "string"},
		{`{"Block":"00"}`, satcodec.ErrLength, "Block"},
		{`{"Texts":[{"x":""}]}`, satcodec.ErrSyntax, "hex"},
		{`{"Variant":{"X":{}}}`, satcodec.ErrUnknown, "one of Inner"},
		{`{"Variant":{"Inner":{},"Other":{}}}`, satcodec.ErrSyntax, "one key"},
		{`{"N":`, satcodec.ErrSyntax, "JSON"},
		{`{} {}`, satcodec.ErrSyntax, "the end"},
		{`[]`, satcodec.ErrSyntax, "object"},
	} {
		testkit.Fails(t, lossless.Unmarshal([]byte(c.json), new(sample), new(Inner)), c.kind, c.word)
	}
}

func FuzzUnmarshal(f *testing.F) {
	f.Add([]byte(sampleJSON))
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second sample
		if testkit.Refused(t, lossless.Unmarshal(data, &first, new(Inner))) {
			return
		}
		text := lossless.Append(nil, &first)
		if !json.Valid(text) {
			t.Fatalf("%s is not JSON", text)
		}
		testkit.OK(t, lossless.Unmarshal(text, &second, new(Inner)))
		testkit.Equal(t, second, first)
	})
}
