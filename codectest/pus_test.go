package codectest_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// ccittRemainder is 0 for bytes that end in their CRC-16/CCITT-FALSE.
func ccittRemainder(b []byte) uint16 {
	crc := uint16(0xFFFF)
	for _, next := range b {
		crc ^= uint16(next) << 8
		for range 8 {
			carry := crc >> 15
			crc = crc<<1 ^ carry*0x1021
		}
	}
	return crc
}

func hasValidISOChecksum(b []byte) bool {
	sum, sumOfSums := 0, 0
	for _, next := range b {
		sum = (sum + int(next)) % 255
		sumOfSums = (sumOfSums + sum) % 255
	}
	return sum == 0 && sumOfSums == 0
}

func bigEndian(b []byte) codectest.Value {
	n := 0
	for _, next := range b {
		n = n<<8 | int(next)
	}
	return codectest.Number(n)
}

// A missionPUS is a correct decoder of one mission. It takes only the settings from package pus.
type missionPUS pus.Codec

func (m missionPUS) withoutCheckWord(b []byte) ([]byte, error) {
	switch {
	case len(b) < 7 || int(binary.BigEndian.Uint16(b[4:])) != len(b)-7:
		return nil, errors.New("wrong length")
	case m.Check == pus.None:
		return b, nil
	case m.Check == pus.CRC16 && ccittRemainder(b) == 0, m.Check == pus.ISO && hasValidISOChecksum(b):
		return b[:len(b)-2], nil
	}
	return nil, errors.New("wrong check word")
}

func (m missionPUS) decode(packet []byte) (codectest.Values, error) {
	b, err := m.withoutCheckWord(packet)
	if err != nil {
		return nil, err
	}
	version, counterSize, processSize, timeSize := byte(2), 2, 2, m.TimeSize
	if m.Edition == pus.EditionA {
		version, counterSize, processSize = 1, m.CounterSize, m.ProcessSize
	}
	if b[0]&0x10 != 0 {
		counterSize, timeSize = 0, 0
	}
	processAt := 9 + counterSize
	timeAt := processAt + processSize
	dataAt := timeAt + timeSize
	if len(b) < dataAt || b[0]&0xE8 != 0x08 || b[6]>>4 != version {
		return nil, errors.New("wrong header")
	}
	return codectest.Values{
		"service": codectest.Number(b[7]),
		"subtype": codectest.Number(b[8]),
		"counter": bigEndian(b[9:processAt]),
		"process": bigEndian(b[processAt:timeAt]),
		"time":    codectest.Bytes(b[timeAt:dataAt]),
		"data":    codectest.Bytes(b[dataAt:]),
	}, nil
}

func ExampleSuite_pus() {
	theirs := missionPUS{TimeSize: 7}.decode
	checker := codectest.Checker{Suite: codectest.Suite{Format: codectest.FormatPUS}}
	report, _ := checker.Run(theirs)
	fmt.Println(report.Hint)

	checker.Suite.PUS = pus.Codec{TimeSize: 7}
	fmt.Println(checker.Test(theirs))
	// Output:
	// A correct decoder fails like this if its mission differs from the vectors.
	// These are PUS edition C, with no time and the CRC.
	// State the mission's own with -pus-edition, -pus-time and -pus-check (Suite.PUS in Go).
	// <nil>
}

func pusSuite(mission pus.Codec) codectest.Suite {
	return codectest.Suite{Format: codectest.FormatPUS, PUS: mission, Version: codectest.LatestVersion}
}

func reportOn(s codectest.Suite, decoder codectest.Decoder) *codectest.Report {
	return testkit.Must(codectest.Checker{Suite: s}.Run(decoder))
}

func TestAMissionPassesOnlyItsOwnPUSVectors(t *testing.T) {
	missions := map[string]pus.Codec{
		"the default":      {},
		"7 bytes of time":  {TimeSize: 7},
		"the longest time": {TimeSize: 255},
		"ISO":              {Check: pus.ISO},
		"no check":         {Check: pus.None},
		"A":                {Edition: pus.EditionA},
		"A with all":       {Edition: pus.EditionA, Check: pus.ISO, TimeSize: 6, CounterSize: 1, ProcessSize: 1},
	}
	for name, mission := range missions {
		for stated, codec := range missions {
			t.Run(name+" on "+stated, func(t *testing.T) {
				report := reportOn(pusSuite(codec), missionPUS(mission).decode)
				if stated == name {
					testkit.OK(t, report.Err())
					testkit.Equal(t, report.Hint, "")
					return
				}
				testkit.Contains(t, report.Error(), "-pus-edition", "-pus-time", "-pus-check")
				testkit.Contains(t, string(testkit.Must(report.AppendJSON(nil))), `"hint":"A correct decoder`)
			})
		}
	}
}

// altered is a decoder whose values are changed after it has accepted a frame.
func altered(decoder codectest.Decoder, change func(frame []byte, v codectest.Values)) codectest.Decoder {
	return func(frame []byte) (codectest.Values, error) {
		values, err := decoder(frame)
		if err == nil {
			change(frame, values)
		}
		return values, err
	}
}

func TestHintForADecoderThatGivesNoData(t *testing.T) {
	dropData := func(_ []byte, v codectest.Values) { delete(v, "data") }
	for name, mission := range map[string]missionPUS{"a time beyond the packet": {TimeSize: 20}, "no check": {Check: pus.None}} {
		t.Run(name, func(t *testing.T) {
			testkit.Contains(t, reportOn(pusSuite(pus.Codec{}), altered(mission.decode, dropData)).Hint, "-pus-time")
		})
	}
}

func TestNoHintForFaultsThatNoMissionExplains(t *testing.T) {
	correct := missionPUS{}.decode
	for name, decoder := range map[string]codectest.Decoder{
		"wrong service": altered(correct, func(b []byte, v codectest.Values) { v["service"] = codectest.Number(b[7] & 0x7F) }),
		"byte order":    altered(correct, func(b []byte, v codectest.Values) { v["counter"] = bigEndian([]byte{b[10], b[9]}) }),
		"no version":    carelessPUS("PUS version"),
		"telemetry only": func(b []byte) (codectest.Values, error) {
			if len(b) > 0 && b[0]&0x10 != 0 {
				return nil, errors.New("a telecommand")
			}
			return correct(b)
		},
	} {
		t.Run(name, func(t *testing.T) {
			report := reportOn(pusSuite(pus.Codec{}), decoder)
			testkit.AtLeast(t, len(report.Faults), 1)
			testkit.Equal(t, report.Hint, "")
		})
	}
}

func TestASevenByteTimeIsValidCDS(t *testing.T) {
	const timeAt, millisecondsInADay = 13, 86_400_000
	suite := pusSuite(pus.Codec{TimeSize: 7})
	suite.Types = []string{"Telemetry"}
	for v := range testkit.Must(suite.Vectors()) {
		if v.Verdict == codectest.Accept {
			testkit.Equal(t, v.Data[timeAt], 0x40)
			testkit.AtMost(t, binary.BigEndian.Uint32(v.Data[timeAt+3:]), millisecondsInADay-1)
		}
	}
}

func TestRepairSuitsAnyPUSMission(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		mission := pus.Codec{
			Check:    rapid.SampledFrom([]pus.Check{pus.CRC16, pus.ISO, pus.None}).Draw(t, "check"),
			TimeSize: rapid.IntRange(0, 12).Draw(t, "time"),
			Edition:  rapid.SampledFrom([]pus.Edition{pus.EditionA, pus.EditionC}).Draw(t, "edition"),
		}
		suite := pusSuite(mission)
		frame := testkit.Must(suite.Repair(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes")))
		frame = testkit.Must(suite.Mutate(frame, rapid.Uint64().Draw(t, "seed")))
		testkit.Must(missionPUS(mission).withoutCheckWord(frame))
		testkit.OK(t, codectest.Checker{Suite: suite}.TestFrame(frame, missionPUS(mission).decode))
	})
}

func TestPUSOptionsThatAreRefused(t *testing.T) {
	for field, suite := range map[string]codectest.Suite{
		"PUS":         {Format: "ccsds", PUS: pus.Codec{TimeSize: 7}},
		"TimeSize":    pusSuite(pus.Codec{TimeSize: 256}),
		"Edition":     pusSuite(pus.Codec{Edition: 2}),
		"Check":       pusSuite(pus.Codec{Check: 3}),
		"ProcessSize": pusSuite(pus.Codec{Edition: pus.EditionA, ProcessSize: 3}),
		"edition C":   pusSuite(pus.Codec{CounterSize: 1}),
	} {
		t.Run(field, func(t *testing.T) {
			_, err := suite.Vectors()
			testkit.Is(t, err, satcodec.ErrRange)
			testkit.Contains(t, err.Error(), field)
		})
	}
}
