package ksy_test

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func allFeatures(t testkit.T) (all []satcodec.Satellite) {
	for _, f := range features {
		all = append(all, define(t, f.definition))
	}
	return append(all, define(t, beacon))
}

// keepsTheLaws checks that some bytes are refused or come back, as they are and once they are sealed.
func keepsTheLaws(t testkit.T, s satcodec.Satellite, data []byte) {
	t.Helper()
	for _, frame := range [][]byte{data, s.Seal(bytes.Clone(data))} {
		m, err := s.Decode(frame)
		if testkit.Refused(t, err) {
			continue
		}
		roundTrips(t, s, m, frame)
		typeListsReadings(t, s, m)
	}
}

func TestChangedFramesKeepTheLaws(t *testing.T) {
	all := allFeatures(t)
	testkit.Check(t, func(t *rapid.T) {
		for i, f := range features {
			frame := append(testkit.Hex(f.frame), testkit.Bytes(t, 0, 3)...)
			frame[rapid.IntRange(0, len(frame)-1).Draw(t, "place")] = rapid.Byte().Draw(t, "byte")
			keepsTheLaws(t, all[i], frame)
		}
	})
}

func FuzzRoundTrip(f *testing.F) {
	for i, one := range features {
		f.Add(uint8(i), testkit.Hex(one.frame))
	}
	f.Add(uint8(len(features)), testkit.Hex(noteFrame))
	all := allFeatures(f)
	f.Fuzz(func(t *testing.T, which uint8, frame []byte) { keepsTheLaws(t, all[int(which)%len(all)], frame) })
}

func FuzzLoad(f *testing.F) {
	for _, one := range features {
		f.Add(head+one.definition, testkit.Hex(one.frame))
	}
	f.Fuzz(func(t *testing.T, text string, frame []byte) {
		s, err := loadText(text)
		if !testkit.Refused(t, err) {
			keepsTheLaws(t, s, frame)
			s.Definition.Evidence(frame)
		}
	})
}

func FuzzExpression(f *testing.F) {
	for _, seed := range []string{"a * 2 - b / 3 > 1", `text.to_i(16) == a or word.reverse < "a"`, "raw[a % 2] << b != 0", "[a, b].max == peek ? true : _io.eof"} {
		f.Add(seed, testkit.Hex("01 0002 31323334 4100 0506 07"))
	}
	f.Fuzz(func(t *testing.T, condition string, frame []byte) {
		s, err := loadText(head + chooser(condition))
		if testkit.Refused(t, err) {
			return
		}
		keepsTheLaws(t, s, frame)
		samples, _ := s.Definition.SampleFrames()
		for _, sample := range samples {
			roundTrips(t, s, decode(t, s, sample.Frame), sample.Frame)
		}
	})
}
