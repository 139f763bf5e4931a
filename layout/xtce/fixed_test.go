package xtce_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// behindFixed defines a command of one byte, after a FixedValueEntry for each word of hex.
func behindFixed(t *testing.T, words string) satcodec.Satellite {
	t.Helper()
	var list string
	for _, word := range strings.Fields(words) {
		list += fmt.Sprintf(`<FixedValueEntry binaryValue=%q/>`, word)
	}
	return define(t, commandDatabase(`<IntegerArgumentType name="t"><IntegerDataEncoding/></IntegerArgumentType>`, argumentX, list+entryX))
}

func TestAZeroLengthIsFoundHoweverTheHeaderIsSplit(t *testing.T) {
	for _, words := range []string{"1865c0000000ab", "1865c0000000 ab", "1865c000 0000 ab", "1865 c000 00 00 ab", "18 65 c0 0000 00ab"} {
		t.Run(words, func(t *testing.T) {
			s := behindFixed(t, words)
			c := commandNamed(t, s, "c")
			testkit.Equal(t, c.LacksLength, true)
			testkit.Equal(t, encode(t, testkit.Must(c.Build(arguments("x=7")))), testkit.Hex("1865 c000 0000 ab 07"))
			filled := testkit.Hex("1865 c123 0001 ab 07")
			roundTrips(t, s, decode(t, s, filled), filled)
			testkit.MustRefuse(t, testkit.Err(s.Decode(testkit.Hex("1865 c000 0001 ac 07"))))
		})
	}
	for name, words := range map[string]string{"a length that is set": "1865c00000 01 ab", "no packet": "7e65c0000000", "half a length": "1865c00000"} {
		t.Run(name, func(t *testing.T) { testkit.Equal(t, commandNamed(t, behindFixed(t, words), "c").LacksLength, false) })
	}
}
