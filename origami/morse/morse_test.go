package morse_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami/morse"
)

const line = "JS1YAX ORIGAMI 5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07"

func Example() {
	fmt.Println(morse.Encode("JS1YAX 5a"))
	fmt.Println(morse.EncodeTimes("AE", 20))
	// Output:
	// .--- ... .---- -.-- .- -..- / ..... .- <nil>
	// [{60ms 60ms} {180ms 180ms} {60ms 420ms}] <nil>
}

func TestPARISTakesAMinuteOverTheSpeed(t *testing.T) {
	var total time.Duration
	for _, p := range testkit.Must(morse.EncodeTimes("PARIS", 20)) {
		total += p.Down + p.Up
	}
	testkit.Equal(t, total, 3*time.Second)
}

func TestCodesFollowTheTree(t *testing.T) {
	// Breadth first, dot before dash; * where there is no letter.
	codes, text := []string{""}, ""
	for i := range 15 {
		codes = append(codes, codes[i]+".", codes[i]+"-")
	}
	for _, code := range codes {
		text += testkit.Must(morse.Decode(code))
	}
	testkit.Equal(t, text, "ETIANMSURWDKGOHVF*L*PJBXCYZQ**")
	testkit.Equal(t, testkit.Must(morse.Decode("----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----.")), "0123456789")
}

func TestJitter(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		speed := rapid.Float64Range(5, 40).Draw(t, "speed")
		weight := time.Duration(rapid.Float64Range(-0.3, 0.3).Draw(t, "weight") * 1.2e9 / speed)
		random := testkit.Rand(rapid.Uint64().Draw(t, "seed"))
		uneven := func(d time.Duration) time.Duration { return time.Duration(float64(d) * (0.75 + random.Float64()/2)) }
		pulses := testkit.Must(morse.EncodeTimes(line, speed))
		for i, p := range pulses {
			pulses[i] = morse.Pulse{Down: uneven(p.Down) + weight, Up: uneven(p.Up) - weight}
		}
		testkit.Equal(t, testkit.Must(morse.DecodeTimes(pulses)), line)
	})
}

func TestGlitchesAndPauses(t *testing.T) {
	const ms = time.Millisecond
	pulses := testkit.Must(morse.EncodeTimes(line, 20))
	pulses[len(pulses)-1].Up = 0
	pulses[21].Up = time.Second
	pulses = slices.Replace(pulses, 3, 4, morse.Pulse{Down: 180 * ms, Up: 80 * ms}, morse.Pulse{Down: 4 * ms, Up: 96 * ms})
	pulses = slices.Replace(pulses, 1, 2, morse.Pulse{Down: 90 * ms, Up: 5 * ms}, morse.Pulse{Down: 85 * ms, Up: 60 * ms})
	testkit.Equal(t, testkit.Must(morse.DecodeTimes(pulses)), line)
	for _, text := range []string{"", "E", "T", "55", "00 0000"} {
		testkit.Equal(t, testkit.Must(morse.DecodeTimes(testkit.Must(morse.EncodeTimes(text, 20)))), text)
	}
}

func TestRefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(morse.EncodeTimes("né", 20)), satcodec.ErrRange, "offset 1")
	testkit.Fails(t, testkit.Err(morse.EncodeTimes("E", 0)), satcodec.ErrRange, "speed")
	testkit.Fails(t, testkit.Err(morse.Decode(".x")), satcodec.ErrSyntax, "offset 1")
	testkit.Fails(t, testkit.Err(morse.DecodeTimes([]morse.Pulse{{}})), satcodec.ErrRange)
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[A-Z0-9.,:?'/()"=+@_-]+( [A-Z0-9]+)*`).Draw(t, "text")
		testkit.Equal(t, testkit.Must(morse.Decode(testkit.Must(morse.Encode(strings.ToLower(text))))), text)
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(".- / -...  ........")
	f.Fuzz(func(t *testing.T, code string) {
		if text, err := morse.Decode(code); !testkit.Refused(t, err) && !strings.Contains(text, "*") {
			spacing := strings.NewReplacer("/", " ")
			testkit.Equal(t, strings.Fields(spacing.Replace(testkit.Must(morse.Encode(text)))), strings.Fields(spacing.Replace(code)))
		}
	})
}

func FuzzDecodeTimes(f *testing.F) {
	f.Add([]byte{6, 6, 18, 42})
	f.Fuzz(func(t *testing.T, times []byte) {
		var pulses []morse.Pulse
		for i := 1; i < min(len(times), 100); i += 2 {
			pulses = append(pulses, morse.Pulse{Down: time.Duration(times[i-1]) * 1e7, Up: time.Duration(times[i]) * 1e7})
		}
		if text, err := morse.DecodeTimes(pulses); !testkit.Refused(t, err) && !strings.Contains(text, "*") {
			testkit.Equal(t, testkit.Must(morse.DecodeTimes(testkit.Must(morse.EncodeTimes(text, 20)))), text)
		}
	})
}
