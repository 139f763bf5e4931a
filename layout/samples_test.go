package layout_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func TestSetSamples(t *testing.T) {
	m := &stranger.History{Surveys: []stranger.Survey{{Current: 5}}}
	for _, c := range []struct {
		n    int
		want []stranger.Survey
	}{{9, []stranger.Survey{{Current: 5}, {}, {}}}, {1, []stranger.Survey{{Current: 5}}}, {-1, nil}} {
		layout.SetSamples(m, c.n)
		testkit.Equal(t, m.Surveys, c.want)
	}
	if layout.SetSamples(new(stranger.Log), 1) {
		t.Error("a text was taken for samples")
	}
}

func TestTheErrorsOfSamplesAndConstants(t *testing.T) {
	for want, c := range map[string]struct {
		satellite satcodec.Satellite
		unsealed  string
	}{
		"found 4 bytes, want 2 times 4 bytes": {stranger.WithSamples(), testkit.UoSATHeader + "05 92 2ffe4142 03 0000"},
		"found 3 bytes, want up to 40":        {stranger.WithSamples(), "0007 c000 0004 701700 0000"},
		"found 0x1235, want 0x1234":           {stranger.WithOpcodes(), "3512 0000"},
	} {
		t.Run(want, func(t *testing.T) {
			err := testkit.Err(c.satellite.Decode(c.satellite.Seal(testkit.Hex(c.unsealed))))
			testkit.MustRefuse(t, err)
			testkit.Contains(t, err.Error(), want)
		})
	}
	m := stranger.WithSamples().Messages()[0].(*stranger.History)
	m.Surveys[2].Mode = 16
	testkit.Fails(t, testkit.Err(m.MarshalBinary()), satcodec.ErrRange, "Mode#3 at offset 26")
}
