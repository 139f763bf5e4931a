package cli

import (
	"testing"
	_ "time/tzdata" // as the command has it

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestZoneOfTimesInText(t *testing.T) {
	got := must(t, "2026-06-30 12:00:00|4D5806001770", "frames -to satnogs -zone -03:00")
	testkit.Equal(t, got, "2026-06-30 15:00:00|4D5806001770\n")
}

func TestMisuseOfZones(t *testing.T) {
	for flags, want := range map[string]string{
		"-zone Europe/Madird":                         "Europe/Madrid, +02:00 or local",
		"-zone Europe/Madrid -start 2026-10-25T02:30": "showed twice",
	} {
		t.Run(flags, func(t *testing.T) {
			o := call("", "decode "+flags)
			testkit.Equal(t, o.code, exitMisuse)
			testkit.Contains(t, o.err, want)
		})
	}
}

func TestWhenARecordingStarts(t *testing.T) {
	recording := must(t, hexLines(eps(1)), "encode -wav -")
	const start = "-start 2026-03-14T12:00:00Z"
	for _, c := range []struct{ name, flags, want, note string }{
		{"a_20260630_024206.wav", "-zone Europe/Madrid", "2026-06-30 00:42:06", ""},
		{"a_20260630_024206Z.wav", "-zone Europe/Madrid", "2026-06-30 02:42:06", ""},
		{"a.wav", "-start 2026-03-14T12:00 -zone Europe/Madrid", "2026-03-14 11:00:00", ""},
		{"a.wav", start + " -zone Europe/Madrid", "2026-03-14 12:00:00", ""},
		{"a_20260630_024206.wav", start, "2026-06-30 02:42:06", "-start is not used, since the name has a time, 2026-06-30T02:42:06Z; the name states no zone, so give that with -zone"},
		{"a_20260630_024206Z.wav", start, "2026-06-30 02:42:06", "-start is not used, since the name has a time, 2026-06-30T02:42:06Z\n"},
		{"a_20261025_023000.wav", start + " -zone Europe/Madrid", "2026-03-14 12:00:00", "the time in its name is not used"},
	} {
		t.Run(c.name+" "+c.flags, func(t *testing.T) {
			o := call("", "frames -to satnogs -sat aistech "+c.flags, file(t, c.name, recording))
			testkit.Equal(t, o.code, exitOK)
			testkit.Contains(t, o.out, c.want)
			testkit.Contains(t, o.err, c.note)
			if c.note == "" {
				testkit.Lacks(t, o.err, "not used")
			}
		})
	}
}
