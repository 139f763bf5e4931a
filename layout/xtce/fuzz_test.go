package xtce_test

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// keepsTheLaws checks that some bytes are refused or come back, as they are and once they are sealed.
func keepsTheLaws(t testkit.T, s satcodec.Satellite, data []byte) {
	t.Helper()
	for _, frame := range [][]byte{data, s.Seal(bytes.Clone(data))} {
		if m, err := s.Decode(frame); !testkit.Refused(t, err) {
			roundTrips(t, s, m, frame)
			testkit.Readings(t, m)
		}
	}
}

func TestAnyBytesKeepTheLaws(t *testing.T) {
	all := []satcodec.Satellite{demoSat(), define(t, commands())}
	for _, f := range features {
		all = append(all, define(t, f.database))
	}
	testkit.Check(t, func(t *rapid.T) {
		data := testkit.Bytes(t, 0, 12)
		for _, s := range all {
			keepsTheLaws(t, s, data)
		}
	})
}

func FuzzLoad(f *testing.F) {
	for _, one := range features {
		f.Add(one.database, testkit.Hex(one.packet))
	}
	f.Add(commands(), testkit.Hex("07c0 01 aa"))
	f.Fuzz(func(t *testing.T, text string, packet []byte) {
		if s, err := loadText(text); !testkit.Refused(t, err) {
			keepsTheLaws(t, s, packet)
		}
	})
}

func FuzzArguments(f *testing.F) {
	for i, line := range []string{"x=1", "x=1e3", "x=2.5", "x=4", "x=ON y=yes", "x=abc", "x=a", "x=0102", "x=01 y=2", "x=2026-01-01", `x=[{"v":[1]},{"v":[]}]`} {
		f.Add(uint8(i), line)
	}
	s := define(f, commands())
	all := s.Commands()
	f.Fuzz(func(t *testing.T, which uint8, line string) {
		m, err := all[int(which)%len(all)].Build(arguments(line))
		if !testkit.Refused(t, err) {
			testkit.Equal(t, testkit.Lines(decode(t, s, encode(t, m))), testkit.Lines(m))
		}
	})
}
