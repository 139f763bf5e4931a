package xtce_test

import (
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/xtce"
)

func epsBeacon() (satcodec.Satellite, *aistech.Frame) {
	return testkit.Must(xtce.Load(os.DirFS("testdata"), "aistech-eps.xml")), aistech.NewFrame(new(aistech.EPS))
}

func TestAistechsBeaconGivesTheValuesOfTheGeneratedCode(t *testing.T) {
	s, blank := epsBeacon()
	onlyEPS := aistech.Satellite()
	onlyEPS.Messages = func() []satcodec.Message { return []satcodec.Message{blank} }
	testkit.Check(t, func(t *rapid.T) {
		generated := gen.For(onlyEPS).Draw(t, "beacon")
		got := testkit.Readings(t, decode(t, s, encode(t, generated)))
		for want := range satcodec.Readings(generated) {
			want.Alias, want.Time = "", got[want.Name].Time
			testkit.Equal(t, got[want.Name], want)
		}
	})
}

func BenchmarkAgainstGeneratedCode(b *testing.B) {
	s, blank := epsBeacon()
	frame := encode(b, blank)
	var readings []satcodec.Reading
	generated := func() { readings = testkit.Must(aistech.Decode(frame)).AppendReadings(readings[:0]) }
	testkit.Against(b, "generated", generated, func() { readings = testkit.Must(s.Decode(frame)).AppendReadings(readings[:0]) })
}
