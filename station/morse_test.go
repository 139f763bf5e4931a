package station_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/origami/morse"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station"
)

var spoiledBeacons = flag.Int("spoiled-beacons", testkit.Rounds(24), "how many CW beacons to send through fades, drift and cuts")

const (
	morseRate = 8000
	morseBand = 2500 // in which the noise is measured
	// morseGroups ends in a 6, which is a B if it loses its last dot.
	morseGroups = "5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 06"
)

// keyLines returns audio of lines of text. A second's pause comes before and after each.
func keyLines(wordsPerMinute, pitch float64, lines ...string) []float32 {
	samples := make([]float32, morseRate)
	for _, line := range lines {
		for _, pulse := range testkit.Must(morse.EncodeTimes(line, wordsPerMinute)) {
			for range int(pulse.Down.Seconds() * morseRate) {
				samples = append(samples, float32(math.Sin(2*math.Pi*pitch*float64(len(samples))/morseRate)))
			}
			samples = append(samples, make([]float32, int(pulse.Up.Seconds()*morseRate))...)
		}
		samples = append(samples, make([]float32, morseRate)...)
	}
	return samples
}

// keyBeacon returns audio of a beacon's groups, with the satellite's two pauses.
func keyBeacon(wordsPerMinute, pitch float64, groups []string) []float32 {
	const firstSelected = 15
	data, selected := strings.Join(groups[:firstSelected], " "), strings.Join(groups[firstSelected:], " ")
	return keyLines(wordsPerMinute, pitch, "JS1YAX ORIGAMI", data, selected)
}

// keyingEnd returns the sample at which the key last comes up.
func keyingEnd(samples []float32) int {
	end := len(samples)
	for samples[end-1] == 0 {
		end--
	}
	return end
}

// copyBeacons returns the groups of each beacon that audio gives. An absent one is question marks.
func copyBeacons(samples []float32, partial bool) (beacons [][]string) {
	var file bytes.Buffer
	writer := testkit.Must(audio.NewWriter(&file, audio.Format{Rate: morseRate, Channels: 1, Samples: audio.F32}))
	testkit.Must(0, writer.Write(samples))
	options := station.Options{Partial: partial, Recording: station.Recording{Modulation: satcodec.CW}}
	for result, err := range options.Read(context.Background(), "f", &file) {
		if err == nil {
			text := testkit.Must(origami.EncodeText(result.Message.(*origami.Beacon)))
			beacons = append(beacons, strings.Fields(text)[2:])
		}
	}
	return beacons
}

func inNoise(decibels float64) channel.Channel {
	return channel.Channel{Rate: morseRate, Seed: 1, Noise: channel.SNR(decibels, morseBand)}
}

func TestABeaconIsWholeThroughDriftOrNoise(t *testing.T) {
	groups := strings.Fields(morseGroups)
	drifting, retuned := inNoise(10), inNoise(10)
	drifting.Drift = 50
	retuned.Drift = -20
	for at := 1.0; at < 65; at += 2.5 {
		retuned.Steps = append(retuned.Steps, channel.Step{At: at, By: 50})
	}
	for name, air := range map[string]channel.Channel{"drifting": drifting, "retuned": retuned, "weak": inNoise(-4)} {
		t.Run(name, func(t *testing.T) {
			testkit.Equal(t, copyBeacons(air.Apply(keyBeacon(22, 350, groups)), false), [][]string{groups})
		})
	}
}

func TestWhatFollowsACutIsNoPartOfTheBeacon(t *testing.T) {
	groups := strings.Fields(morseGroups)
	data := strings.Join(groups[:15], " ")
	cut := keyLines(20, 700, "JS1YAX ORIGAMI", data)
	cut = cut[:len(cut)-morseRate]
	want := [][]string{strings.Fields(data + " ?? ??")}
	for name, after := range map[string][]float32{
		"another pitch": keyLines(20, 900, "73 73"),
		"another speed": keyLines(26, 700, "73 73"),
		"much later":    append(make([]float32, 4*morseRate), keyLines(20, 700, "73 73")...),
	} {
		t.Run(name, func(t *testing.T) {
			samples := append(cut[:len(cut):len(cut)], after...)
			testkit.Equal(t, copyBeacons(inNoise(15).Apply(samples), true), want)
		})
	}
}

func TestAnotherStationMaySpeakInAPause(t *testing.T) {
	groups := strings.Fields(morseGroups)
	air := inNoise(15)
	air.Reference = 0.5
	samples := air.Sum(
		channel.Source{Samples: keyBeacon(20, 700, groups)},
		channel.Source{Samples: keyLines(24, 1500, "DE"), Start: 59.5, DB: 3},
	)
	testkit.Equal(t, copyBeacons(air.Apply(samples), false), [][]string{groups})
}

func TestARecordingThatEndsInsideTheLastCharacter(t *testing.T) {
	samples := keyBeacon(20, 700, strings.Fields(morseGroups))
	const lastDot = morseRate * 70 / 1000
	samples = inNoise(20).Apply(samples[:keyingEnd(samples)-lastDot])
	testkit.Equal(t, copyBeacons(samples, false), nil)
	testkit.Equal(t, copyBeacons(samples, true), [][]string{strings.Fields(strings.Replace(morseGroups, "06", "??", 1))})
}

func TestNoBeaconFromNoiseCarriersAndSpeech(t *testing.T) {
	air := inNoise(10)
	air.Reference = 1
	air.Speech = channel.Speech{Level: 1}
	air.Carriers = []channel.Carrier{{Level: 1, Frequency: 800}, {Level: channel.DB(-20), Frequency: 1500, Drift: 3}}
	testkit.Equal(t, copyBeacons(air.Apply(air.Silence(5*float64(*spoiledBeacons))), true), nil)
}

func uniform(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// A morseAccident spoils a beacon's audio, or the channel that it goes through.
type morseAccident func(random *rand.Rand, air *channel.Channel, samples []float32) []float32

func spinning(random *rand.Rand, air *channel.Channel, samples []float32) []float32 {
	air.Fading = channel.Fading{Period: math.Exp(uniform(random, 0, math.Log(40))), Depth: uniform(random, 6, 40)}
	return samples
}

// scattering is Rayleigh fading: the sum of paths whose phases turn at different rates.
func scattering(random *rand.Rand, _ *channel.Channel, samples []float32) []float32 {
	const paths = 8
	fastest := math.Exp(uniform(random, math.Log(0.05), math.Log(1.5))) // Hz
	var phasors, turns [paths]complex128
	for i := range paths {
		phasors[i] = cmplx.Rect(1/math.Sqrt(paths), uniform(random, 0, 2*math.Pi))
		turns[i] = cmplx.Rect(1, 2*math.Pi*uniform(random, -fastest, fastest)/morseRate)
	}
	for n := range samples {
		var sum complex128
		for i := range paths {
			phasors[i] *= turns[i]
			sum += phasors[i]
		}
		samples[n] *= float32(cmplx.Abs(sum))
	}
	return samples
}

func droppingOut(random *rand.Rand, _ *channel.Channel, samples []float32) []float32 {
	for range 1 + random.IntN(4) {
		length := int(morseRate * math.Exp(uniform(random, math.Log(0.1), math.Log(5))))
		start := random.IntN(len(samples) - length)
		clear(samples[start : start+length])
	}
	return samples
}

func recordedInPart(random *rand.Rand, _ *channel.Channel, samples []float32) []float32 {
	start := int(uniform(random, 0, 14) * morseRate)
	lost := int(math.Exp(uniform(random, math.Log(0.05), math.Log(30))) * morseRate)
	return samples[start:max(keyingEnd(samples)-lost, start+morseRate)]
}

func stoppedThenAnotherStation(random *rand.Rand, _ *channel.Channel, samples []float32) []float32 {
	stop := int(uniform(random, 0.3, 1) * float64(len(samples)))
	return append(samples[:stop], keyLines(20, uniform(random, 2200, 2400), "73 73")...)
}

func TestSpoiledBeaconsGiveNoWrongField(t *testing.T) {
	accidents := [][]morseAccident{
		{spinning}, {scattering}, {droppingOut}, {recordedInPart}, {stoppedThenAnotherStation},
		{spinning, recordedInPart}, {scattering, droppingOut}, {droppingOut, stoppedThenAnotherStation},
	}
	beacons := *spoiledBeacons
	var given, wrong int
	for seed := range beacons {
		random := testkit.Rand(uint64(seed))
		sent := []string{"5A"}
		for _, width := range "2422444222442222" {
			if width == '2' {
				sent = append(sent, fmt.Sprintf("%02X", random.IntN(256)))
			} else {
				sent = append(sent, fmt.Sprintf("%04X", random.IntN(1024)))
			}
		}
		air := inNoise(uniform(random, -4, 25))
		air.Seed, air.Reference = uint64(seed), 0.5
		air.Drift = uniform(random, -12, 12)
		air.Steps = []channel.Step{{At: uniform(random, 0, 60), By: uniform(random, -50, 50)}}
		samples := keyBeacon(uniform(random, 17, 24), 1400, sent)
		for _, spoil := range accidents[seed%len(accidents)] {
			samples = spoil(random, &air, samples)
		}
		for _, beacon := range copyBeacons(air.Apply(samples), true) {
			for i, group := range beacon {
				if group[0] == '?' {
					continue
				}
				given++
				if group != sent[i] {
					wrong++
					t.Logf("seed %d: group %d is %s, not %s", seed, i, group, sent[i])
				}
			}
		}
	}
	t.Logf("%d of %d groups that were given are wrong", wrong, given)
	testkit.AtMost(t, wrong, (given-1)/1000)
	testkit.AtLeast(t, given, 4*beacons) // giving nothing is no way to pass
}
