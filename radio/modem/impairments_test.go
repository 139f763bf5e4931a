package modem_test

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// hearsNearlyAll checks that each trial loses at most one frame.
func hearsNearlyAll(t *testing.T, trials map[string]trial) {
	t.Helper()
	for name, tr := range trials {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, heard := tr.run()
			testkit.AtLeast(t, heard, trialFrames-1)
		})
	}
}

func TestClockThatIsOff(t *testing.T) {
	fast, slow := channel.Channel{ClockError: 0.012}, channel.Channel{ClockError: -0.012}
	hearsNearlyAll(t, map[string]trial{
		"fast FSK in IQ":       {sent: fsk(9600, 48000, 0.667), channel: fast, ebN0: 9},
		"slow FSK in FM audio": {sent: fsk(9600, 48000, 0.667), channel: slow, ebN0: 9, fmWidth: 15000},
		"fast AFSK":            {sent: afsk(1200, 11025, 0, 0), channel: fast, ebN0: 10},
		"slow AFSK":            {sent: afsk(1200, 11025, 0, 0), channel: slow, ebN0: 10},
		"fast BPSK":            {sent: bpsk(1200, 8000), channel: fast, ebN0: 10},
		"slow BPSK in audio":   {sent: inAudio(bpsk(1200, 8000)), channel: slow, ebN0: 10},
	})
}

func TestDoppler(t *testing.T) {
	falling, rising := channel.Channel{Offset: 10_000, Drift: -200}, channel.Channel{Offset: -10_000, Drift: 200}
	nearZero := channel.Channel{Offset: 200, Drift: -200}
	hearsNearlyAll(t, map[string]trial{
		"FSK 1200":           {sent: fsk(1200, 24000, 0.5), channel: falling, ebN0: 11},
		"FSK 9600":           {sent: fsk(9600, 48000, 0.667), channel: rising, ebN0: 9},
		"FSK 1200, cut out":  {sent: fsk(1200, 8000, 0.5), channel: nearZero, ebN0: 11, cutOut: 2000},
		"BPSK 1200":          {sent: bpsk(1200, 24000), channel: rising, ebN0: 10},
		"BPSK 9600":          {sent: bpsk(9600, 48000), channel: falling, ebN0: 10},
		"BPSK 1200, cut out": {sent: bpsk(1200, 8000), channel: nearZero, ebN0: 10, cutOut: 2000},
		// These rates give the carrier's finder its longest blocks.
		"BPSK 1200 at 9,700 Hz":  {sent: bpsk(1200, 9700), channel: nearZero, ebN0: 10},
		"BPSK 1200 at 15,500 Hz": {sent: bpsk(1200, 15500), channel: nearZero, ebN0: 10},
	})
}

func TestCarrierThatJumps(t *testing.T) {
	// A program that corrects Doppler retunes in steps, which no straight track fits.
	steps := []channel.Step{{At: 0.7, By: 6.5}, {At: 1.1, By: -6.5}, {At: 1.5, By: 6.5}}
	hearsNearlyAll(t, map[string]trial{
		"BPSK": {sent: bpsk(1200, 8000), channel: channel.Channel{Steps: steps}, ebN0: 11, frameSize: 200},
	})
}

func TestTones(t *testing.T) {
	hearsNearlyAll(t, map[string]trial{
		"2,400 and 4,800 Hz at 4800 baud": {sent: afsk(4800, 48000, 2400, 4800), ebN0: 11},
		"the same in IQ":                  {sent: inIQ(afsk(4800, 48000, 2400, 4800)), ebN0: 18},
		"1,200 and 1,800 Hz at 1200 baud": {sent: afsk(1200, 8000, 1200, 1800), ebN0: 11},
		"1,600 and 1,800 Hz at 300 baud":  {sent: afsk(300, 8000, 1600, 1800), ebN0: 10},
		"the higher tone for a 1":         {sent: afsk(1200, 8000, 2200, 1200), ebN0: 10},
		"the usual tones at 300 baud":     {sent: afsk(300, 8000, 0, 0), ebN0: 15},
		"4,800 and 2,400 Hz at 1200 baud": {sent: afsk(1200, 22050, 4800, 2400), ebN0: 14},
		"9% high":                         {sent: afsk(1200, 8000, 1308, 2398), unstated: true, ebN0: 11},
		"9% low":                          {sent: afsk(1200, 8000, 1092, 2002), unstated: true, ebN0: 11},
	})
}

func TestTonesThatDifferInLevel(t *testing.T) {
	const usual = 750e-6
	hearsNearlyAll(t, map[string]trial{
		"before the noise": {sent: afsk(1200, 8000, 0, 0), channel: channel.Channel{Deemphasis: usual}, ebN0: 10},
		"after the noise":  {sent: afsk(1200, 24000, 0, 0), deemphases: []float64{usual, usual}, ebN0: 9},
	})
}

func TestIndexes(t *testing.T) {
	offTune := channel.Channel{Offset: 1500}
	hearsNearlyAll(t, map[string]trial{
		"0.25 in IQ":        {sent: fsk(4800, 24000, 0.25), unstated: true, channel: offTune, ebN0: 14},
		"0.8 in IQ":         {sent: fsk(4800, 24000, 0.8), unstated: true, channel: offTune, ebN0: 10},
		"1 in IQ":           {sent: fsk(4800, 24000, 1), unstated: true, channel: offTune, ebN0: 11},
		"1.2 in IQ":         {sent: fsk(4800, 24000, 1.2), unstated: true, channel: offTune, ebN0: 10},
		"1.5 in IQ, stated": {sent: fsk(1200, 12000, 1.5), channel: offTune, ebN0: 13},
		"2.5 in IQ, stated": {sent: fsk(1200, 16000, 2.5), channel: offTune, ebN0: 14},
		"4 in IQ, stated":   {sent: fsk(1200, 24000, 4), channel: offTune, ebN0: 15},
		"8 in IQ, stated":   {sent: fsk(1200, 24000, 8), channel: offTune, ebN0: 16},
		"0.25 in FM audio":  {sent: fsk(4800, 24000, 0.25), unstated: true, fmWidth: 7500, ebN0: 16},
		"2 in FM audio":     {sent: fsk(1200, 12000, 2), unstated: true, fmWidth: 5000, ebN0: 15},
		"8 in FM audio":     {sent: fsk(1200, 24000, 8), unstated: true, fmWidth: 15000, ebN0: 17},
	})
}

func TestRetriesGainOnFramesOfAnyLength(t *testing.T) {
	for name, tr := range map[string]trial{
		"60 bytes":          {sent: fsk(9600, 48000, 0.667), fmWidth: 15000, ebN0: 8.5},
		"1,115 bytes":       {sent: fsk(9600, 48000, 0.667), fmWidth: 15000, ebN0: 9.5, frameSize: 1115},
		"1,115 bytes in IQ": {sent: fsk(9600, 48000, 0.667), ebN0: 9, frameSize: 1115},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			atOnce, inAll := tr.run()
			testkit.AtMost(t, atOnce, 1)
			testkit.AtLeast(t, inAll, trialFrames-1)
		})
	}
}
