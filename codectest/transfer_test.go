package codectest_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleSuite_transferFrames() {
	theirs := plainTM{fecf: true, size: 128, bug: "ignores the version"}.decode
	suite := codectest.Suite{Format: tm.Format, TM: tm.Codec{FECF: true, FrameSize: 128}}
	report, _ := codectest.Checker{Suite: suite}.Run(theirs)
	for _, f := range report.Faults {
		fmt.Printf("%s: %s\n", f.Cause, f.Reason)
	}
	// Output: accepts damage: Packets, the version is 1, as in AOS, under a sound FECF
}

// missions has suites of each layer, by names that start with its own.
var missions = map[string]codectest.Suite{
	"tm":              {Format: "tm"},
	"tm-fecf":         {Format: "tm", TM: tm.Codec{FECF: true}},
	"tm-smallest":     {Format: "tm", TM: tm.Codec{FrameSize: 11}},
	"tm-fecf-128":     {Format: "tm", TM: tm.Codec{FECF: true, FrameSize: 128}},
	"aos":             {Format: "aos"},
	"aos-ocf":         {Format: "aos", AOS: aos.Codec{OCF: true}},
	"aos-fecf-22":     {Format: "aos", AOS: aos.Codec{FECF: true, FrameSize: 22}},
	"aos-checked":     {Format: "aos", AOS: aos.Codec{HeaderCheck: true}},
	"aos-all":         {Format: "aos", AOS: aos.Codec{FECF: true, OCF: true, HeaderCheck: true, InsertSize: 5, FrameSize: 64}},
	"tc":              {Format: "tc"},
	"tc-fecf":         {Format: "tc", TC: tc.Codec{FECF: true}},
	"tc-segments":     {Format: "tc", TC: tc.Codec{Segments: true}},
	"tc-all":          {Format: "tc", TC: tc.Codec{FECF: true, Segments: true}},
	"cltu":            {Format: "cltu"},
	"cltu-randomized": {Format: "cltu", TC: tc.Codec{FECF: true, Segments: true}, CLTU: tc.CLTU{Randomized: true, Correct: true}},
}

// plainDecoder returns the decoder of a suite's mission, with a bug if one is named.
func plainDecoder(s codectest.Suite, bug string) codectest.Decoder {
	switch s.Format {
	case "tm":
		return plainTM{size: s.TM.FrameSize, fecf: s.TM.FECF, bug: bug}.decode
	case "aos":
		end := plainEnd{size: s.AOS.FrameSize, fecf: s.AOS.FECF, bug: bug}
		return plainAOS{plainEnd: end, ocf: s.AOS.OCF, headerCheck: s.AOS.HeaderCheck, insert: s.AOS.InsertSize}.decode
	case "tc":
		return plainTC{plainEnd: plainEnd{fecf: s.TC.FECF, bug: bug}, segments: s.TC.Segments}.decode
	}
	return plainCLTU{randomized: s.CLTU.Randomized, corrects: s.CLTU.Correct && bug != "corrects nothing", bug: bug}.decode
}

// The frames are from the tests of spacepackets-py and dariol83/ccsds, but for the composed AOS one.
func TestPublishedFramesAreReadAlike(t *testing.T) {
	for _, c := range []struct{ mission, frame, name, want string }{
		{"tm-fecf", "003f00009ffe010500010210000000626a", "data", "000102"},
		{"aos-fecf-22", "6ac1000000000000002ac00100130001020304057eb5", "packet_zone", "002ac0010013000102030405"},
		{"tc-all", "207b001717c1000102030405060708090a0b0c0d0e0f0def", "data", "000102030405060708090a0b0c0d0e0f"},
		{"cltu-randomized", "eb90cf429e5d68e953a880555555555555acc5c5c5c5c5c5c579", "frame", "307b000700005575"},
	} {
		t.Run(c.mission, func(t *testing.T) {
			suite, frame := missions[c.mission], testkit.Hex(c.frame)
			values := testkit.Must(plainDecoder(suite, "")(frame))
			testkit.Equal(t, values[c.name].String(), codectest.Text(c.want).String())
			testkit.OK(t, codectest.Checker{Suite: suite}.TestFrame(frame, plainDecoder(suite, "")))
			testkit.Equal(t, testkit.Must(suite.Repair(frame)), frame)
		})
	}
}

func TestAMissionPassesOnlyItsOwnFrames(t *testing.T) {
	for name, own := range missions {
		t.Run(name, func(t *testing.T) {
			report := testkit.Must(codectest.Checker{Suite: own, Strict: true}.Run(plainDecoder(own, "")))
			testkit.OK(t, report.Err())
			testkit.Equal(t, report.Unmatched, nil)
		})
		for stated, other := range missions {
			takesAnySize := name == "tm" && stated == "tm-smallest" || name == "tm-fecf" && stated == "tm-fecf-128"
			if stated == name || other.Format != own.Format || takesAnySize {
				continue
			}
			t.Run(name+" on "+stated, func(t *testing.T) {
				other.Count = 60
				testkit.Contains(t, reportOn(other, plainDecoder(own, "")).Hint, "-fecf")
			})
		}
	}
}

func TestACLTUDecoderMayCorrectUnasked(t *testing.T) {
	testkit.OK(t, codectest.TestDecoder(codectest.FormatCLTU, plainCLTU{corrects: true}.decode))
}

func TestFaultsPlantedInTransferFrames(t *testing.T) {
	for _, c := range []struct {
		mission, bug string
		cause        codectest.Cause
		place        string // the field, or else the scope
	}{
		{"tm-fecf", "ignores the FECF", codectest.AcceptsDamage, "wrong checksum"},
		{"tm-smallest", "ignores the size", codectest.AcceptsDamage, "truncation"},
		{"tm", "ignores the version", codectest.AcceptsDamage, "wrong version"},
		{"tm", "trusts the lengths", codectest.Panics, "wrong length"},
		{"tm", "has a pointer of 10 bits", codectest.Width, "Header.FirstHeader"},
		{"tm", "leaves the secondary header in the data", codectest.WrongValue, "Data"},
		{"tm", "swaps two flags", codectest.Swapped, "CLCW.Lockout"},
		{"tm", "takes any OCF for a CLCW", codectest.Invented, "Packets with another report than a CLCW"},
		{"aos-all", "ignores the FECF", codectest.AcceptsDamage, "wrong checksum"},
		{"aos", "ignores the version", codectest.AcceptsDamage, "wrong version"},
		{"aos", "has a count of 16 bits", codectest.Width, "Header.Count"},
		{"aos-ocf", "swaps two flags", codectest.Swapped, "CLCW.Wait"},
		{"tc-fecf", "ignores the FECF", codectest.AcceptsDamage, "wrong checksum"},
		{"tc", "ignores the version", codectest.AcceptsDamage, "wrong version"},
		{"tc", "has a length of 8 bits", codectest.RefusesValid, "AD of 257 bytes"},
		{"tc-all", "trusts the lengths", codectest.Panics, "missing header"},
		{"tc-all", "gives control frames a segment header", codectest.WrongValue, "Data"},
		{"cltu", "ignores the code", codectest.AcceptsDamage, "uncorrectable"},
		{"cltu-randomized", "checks only the FECF", codectest.AcceptsDamage, "uncorrectable"},
		{"cltu", "ignores the start", codectest.AcceptsDamage, "malformed"},
		{"cltu", "leaves the fill in the frame", codectest.WrongValue, "Frame"},
		{"cltu-randomized", "corrects nothing", codectest.RefusesValid, "correctable"},
		{"cltu-randomized", "repeats the sequence after 256 bits", codectest.WrongValue, "Frame"},
	} {
		t.Run(c.mission+" "+c.bug, func(t *testing.T) {
			suite := missions[c.mission]
			report := reportOn(suite, plainDecoder(suite, c.bug))
			isPlanted := func(f codectest.Fault) bool { return f.Cause == c.cause && (f.Field == c.place || f.Scope == c.place) }
			if !slices.ContainsFunc(report.Faults, isPlanted) {
				t.Errorf("no %s in %s:\n%v", c.cause, c.place, report)
			}
			testkit.Equal(t, report.Hint, "")
		})
	}
}

func TestAVirtualChannelGoesByItsUsualName(t *testing.T) {
	for format, frame := range map[satcodec.Format]string{"tm": "02a6 0000 1800 aa", "aos": "4a83 000000 00 0000 aa", "tc": "202a 0c05 00 aa"} {
		t.Run(string(format), func(t *testing.T) {
			decoder := func([]byte) (codectest.Values, error) {
				return codectest.Values{"virtual_channel": codectest.Number(3)}, nil
			}
			testkit.OK(t, codectest.Checker{Suite: codectest.Suite{Format: format}}.TestFrame(testkit.Hex(frame), decoder))
		})
	}
}

func TestLongValuesAreShownWhereTheyDiffer(t *testing.T) {
	start := strings.Repeat("00", 26) + "01020304"
	decoder := func([]byte) (codectest.Values, error) {
		return codectest.Values{"data": codectest.Text(start + "aabb")}, nil
	}
	err := codectest.Checker{Suite: codectest.Suite{Format: "tm"}}.TestFrame(testkit.Hex("02a6 0000 1800"+start), decoder)
	testkit.Contains(t, fmt.Sprint(err), `got …"01020304aabb", want …"01020304" from character 53 on`)
}

func TestAnUncheckedAOSHeaderIsFound(t *testing.T) {
	suite := missions["aos-checked"]
	testkit.Contains(t, reportOn(suite, plainDecoder(suite, "ignores the header check")).Error(), "under the header check")
}

func TestRepairAndMutateSuitAnyMission(t *testing.T) {
	names := slices.Sorted(maps.Keys(missions))
	testkit.Check(t, func(t *rapid.T) {
		suite := missions[rapid.SampledFrom(names).Draw(t, "mission")]
		decoder := plainDecoder(suite, "")
		frame := testkit.Must(suite.Repair(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes")))
		testkit.Equal(t, testkit.Must(suite.Repair(frame)), frame)
		mutant := testkit.Must(suite.Mutate(frame, rapid.Uint64().Draw(t, "seed")))
		if bytes.Equal(mutant, frame) {
			t.Errorf("%x is not changed", frame)
		}
		for _, sound := range [][]byte{frame, mutant} {
			testkit.Must(decoder(sound))
			testkit.OK(t, codectest.Checker{Suite: suite}.TestFrame(sound, decoder))
		}
	})
}

func TestAFuzzedDecoderMayRefuseWhatTheStandardLacks(t *testing.T) {
	refuseAll := func([]byte) (codectest.Values, error) { return nil, errors.New("no") }
	for name, c := range map[string]struct {
		format satcodec.Format
		frame  string
	}{
		"spare bits":              {"tc", "0c7b0005 00 01"},
		"no data":                 {"tc", "007b0004 00"},
		"type AC":                 {"tc", "107b0005 00 00"},
		"another control command": {"tc", "307b0005 00 01"},
		"a pointer past the end":  {"tm", "2f6200001801 00"},
		"no TC frame":             {"cltu", "eb90 00000000000000fe c5c5c5c5c5c5c579"},
	} {
		t.Run(name, func(t *testing.T) {
			frame := testkit.Hex(c.frame)
			testkit.Must(reference(c.format, nil)(frame))
			testkit.OK(t, codectest.TestFrame(c.format, frame, reference(c.format, nil)))
			testkit.OK(t, codectest.TestFrame(c.format, frame, refuseAll))
		})
	}
	testkit.Contains(t, fmt.Sprint(codectest.TestFrame("tc", testkit.Hex("307b0005 00 00"), refuseAll)), "refuses a valid frame")
}

func TestSetFieldOfATransferFrame(t *testing.T) {
	// The second frame of a stream of packets is the first, with other counts, pointer and data.
	suite := missions["tm-fecf"]
	frame := testkit.Hex("2f6300001800 060708090a0b0c0d0e0f1011 01040000 0000")
	frame = testkit.Must(suite.Repair(frame))
	for key, raw := range map[string]float64{"Header.MasterCount": 1, "Header.Count": 1, "Header.FirstHeader": 0x7FF} {
		frame = testkit.Must(suite.SetField(frame, key, raw))
	}
	testkit.Equal(t, hex.EncodeToString(frame), "2f6301011fff060708090a0b0c0d0e0f101101040000ec3b")

	for name, suite := range missions {
		t.Run(name, func(t *testing.T) {
			first := slices.Collect(testkit.Must(suite.Vectors()))[0].Data
			values := testkit.Must(plainDecoder(suite, "")(testkit.Must(suite.SetField(first, "Header.Spacecraft", 0xAB))))
			if suite.Format == codectest.FormatCLTU {
				testkit.Contains(t, values["frame"].String(), `"00ab`)
			} else {
				testkit.Equal(t, values["spacecraft"].String(), "171")
			}
		})
	}
}

func TestTransferOptionsThatAreRefused(t *testing.T) {
	for want, suite := range map[string]codectest.Suite{
		"13 to 2048": {Format: "tm", TM: tm.Codec{FECF: true, FrameSize: 12}},
		"9 to 2048":  {Format: "aos", AOS: aos.Codec{FrameSize: 2049}},
		"InsertSize": {Format: "aos", AOS: aos.Codec{InsertSize: -1}},
		"tc or cltu": {Format: "tm", TC: tc.Codec{FECF: true}},
		"CLTU":       {Format: "tc", CLTU: tc.CLTU{Randomized: true}},
	} {
		t.Run(want, func(t *testing.T) {
			_, err := suite.Vectors()
			testkit.Is(t, err, satcodec.ErrRange)
			testkit.Contains(t, err.Error(), want)
		})
	}
}

// Each line has the digests of a mission's vectors in versions 1 and 2, and its name.
func TestTailoredVectorsNeverChange(t *testing.T) {
	suites := maps.Clone(missions)
	suites["pus-time"] = pusSuite(pus.Codec{TimeSize: 7, Check: pus.None})
	suites["pus-a"] = pusSuite(pus.Codec{Edition: pus.EditionA, Check: pus.ISO, TimeSize: 6, CounterSize: 1, ProcessSize: 2})
	var got strings.Builder
	for _, name := range slices.Sorted(maps.Keys(suites)) {
		suite := suites[name]
		suite.Seed = 1
		for suite.Version = 1; suite.Version <= 2; suite.Version++ {
			got.WriteString(digestOf(suite) + "  ")
		}
		got.WriteString(name + "\n")
	}
	testkit.Equal(t, got.String(), string(testkit.Must(os.ReadFile("testdata/digests-ccsds.txt"))))
}
