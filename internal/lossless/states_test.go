package lossless_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

type Mode int8

func (Mode) States() []satcodec.State {
	return []satcodec.State{{Raw: -1, Name: "failed"}, {Raw: 4, Name: "safe"}, {Raw: 5, Name: "reserved"}, {Raw: 6, Name: "reserved"}}
}

type Heaters struct{ Heater bool }

type named struct {
	Heaters  `states:"cold,warm"`
	Modes    []Mode
	Switches struct{ A, B bool } `states:"off,on"`
	Gain     uint8               `states:"1,2,,high"`
	Plain    uint8
}

func TestAStateMayBeGivenByItsName(t *testing.T) {
	const numbers = `{"Heater":true,"Modes":[-1,4,9],"Switches":{"A":true,"B":false},"Gain":3,"Plain":0}`
	var got named
	testkit.OK(t, lossless.Unmarshal([]byte(`{"Heater":"warm","Modes":["failed","safe",9],"Switches":{"A":"on","B":"off"},"Gain":"high"}`), &got))
	testkit.Equal(t, string(lossless.Append(nil, got)), numbers)

	t.Run("a name that is a number is that number", func(t *testing.T) {
		testkit.OK(t, lossless.Unmarshal([]byte(`{"Gain":"2"}`), &got))
		testkit.Equal(t, got.Gain, 2)
	})
	for text, want := range map[string]string{
		`{"Modes":["Safe"]}`:             `Modes[0]: bad syntax: found "Safe", want a whole number, or one of "failed", "safe"`,
		`{"Modes":["reserved"]}`:         "several values have that name",
		`{"Switches":{"A":"warm"}}`:      `want true or false, or one of "off", "on"`,
		`{"Gain":""}`:                    `one of "1", "2", "high"`,
		`{"Gain":"high","Plain":"high"}`: `Plain: bad syntax: found "high", want a whole number`,
	} {
		t.Run(text, func(t *testing.T) {
			testkit.Fails(t, lossless.Unmarshal([]byte(text), new(named)), satcodec.ErrSyntax, want)
		})
	}
}
