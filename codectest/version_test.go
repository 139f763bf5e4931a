package codectest_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleChecker_latestVersion() {
	// Package pus keeps any PUS version, and this decoder does not look at it either.
	theirs := func(b []byte) (codectest.Values, error) {
		p, err := pus.Codec{}.Decode(b)
		if err != nil {
			return nil, err
		}
		return codectest.Values{"APID": codectest.Number(p.Primary.APID)}, nil
	}
	suite := codectest.Suite{Format: codectest.FormatPUS, Version: codectest.LatestVersion}
	report, _ := codectest.Checker{Suite: suite}.Run(theirs)
	for _, f := range report.Faults {
		fmt.Printf("%s: %s\n", f.Cause, f.Scope)
	}
	// Output: accepts damage: wrong version
}

// carelessPUS is a decoder of edition C that makes every check but those named.
func carelessPUS(lacks ...string) codectest.Decoder {
	return func(b []byte) (codectest.Values, error) {
		if len(b) < 10 || int(binary.BigEndian.Uint16(b[4:])) != len(b)-7 || pus.CRC16.Sum(b) != 0 {
			return nil, errors.New("not a packet")
		}
		for check, passes := range map[string]bool{
			"packet version": b[0]>>5 == 0,
			"flag":           b[0]&0x08 != 0,
			"PUS version":    b[6]>>4 == 2,
			"size":           len(b) >= 13,
		} {
			if !passes && !slices.Contains(lacks, check) {
				return nil, errors.New("wrong " + check)
			}
		}
		return codectest.Values{"Service": codectest.Number(b[7])}, nil
	}
}

// forgiving is the library as a decoder that mends each frame first.
func forgiving(format satcodec.Format, mend func(frame []byte) []byte) codectest.Decoder {
	return func(frame []byte) (codectest.Values, error) { return reference(format, nil)(mend(frame)) }
}

func TestVersion2FindsChecksThatAreLacking(t *testing.T) {
	ignoreSourceBit := func(frame []byte) []byte {
		if len(frame) > 9 {
			frame[9] &^= 1
		}
		return frame
	}
	dropBadEscape := func(frame []byte) []byte { return bytes.ReplaceAll(frame, []byte("\xDBA"), []byte("A")) }
	for name, c := range map[string]struct {
		format  satcodec.Format
		decoder codectest.Decoder
		scopes  []string
	}{
		"none":                 {"pus", carelessPUS(), nil},
		"PUS version and flag": {"pus", carelessPUS("PUS version", "flag"), []string{"wrong version", "missing header"}},
		"packet version":       {"pus", carelessPUS("packet version"), []string{"malformed"}},
		"room for the header":  {"pus", carelessPUS("size"), []string{"wrong length"}},
		"AX.25 source":         {"ax25", forgiving("ax25", ignoreSourceBit), []string{"malformed"}},
		"KISS escape":          {"kiss", forgiving("kiss", dropBadEscape), []string{"malformed"}},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.OK(t, codectest.TestDecoder(c.format, c.decoder))
			report, _ := check(codectest.Checker{Suite: codectest.Suite{Format: c.format, Version: 2}}, c.decoder)
			var scopes []string
			for _, finding := range report.Findings() {
				testkit.Equal(t, finding.Cause, codectest.AcceptsDamage)
				scopes = append(scopes, finding.Faults[0].Scope)
			}
			testkit.Equal(t, scopes, c.scopes)
		})
	}
}

func TestAFuzzedDecoderMayRefuseAnotherPUSVersion(t *testing.T) {
	frame := testkit.Must(codectest.Repair("pus", testkit.Hex("1801c016 0006 3f11010000 0000")))
	testkit.OK(t, codectest.TestFrame("pus", frame, carelessPUS()))
	testkit.OK(t, codectest.TestFrame("pus", frame, carelessPUS("PUS version")))
}
