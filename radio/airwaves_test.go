package radio_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
)

var trialFrames = flag.Int("frames", 0, "send so many frames in each trial of the airwaves, to measure it")

// The levels, as Eb/N0 in dB, at which nine frames in ten come through a clean channel.
const (
	ax100InIQ    = 5.5
	ax100InAudio = 6.0
	ao40Level    = 3.5
	bpskLevel    = 8.5
	afskLevel    = 10.0
)

func fsk(baud float64) satcodec.Signal {
	return satcodec.Signal{Modulation: satcodec.FSK, Baud: baud, Link: "ax100"}
}

func bpsk(baud float64) satcodec.Signal {
	return satcodec.Signal{Modulation: satcodec.BPSK, Baud: baud, Link: "g3ruh"}
}

func afsk(baud float64) satcodec.Signal {
	return satcodec.Signal{Modulation: satcodec.AFSK, Baud: baud, Link: "hdlc"}
}

// A trial sends frames through a channel, to a receiver that is told nothing.
type trial struct {
	signal satcodec.Signal
	ebN0   float64
	air    channel.Channel // without its noise. The rate is 48 kHz unless it says otherwise
	// fm, if set, puts an FM receiver behind the air, and audio is what then happens to its audio.
	fm    bool
	audio channel.Channel
	count int    // of frames, 3 unless it is set
	oneIn uint32 // if set, the trial is a row of a long sweep
}

func (c trial) record() (sent [][]byte, samples []float32) {
	c.air.Rate = cmp.Or(c.air.Rate, 48000)
	c.air.IQ = c.air.IQ || c.fm
	sent, samples = send(radio.TransmitterConfig{Rate: int(c.air.Rate), IQ: c.air.IQ, Seed: 1}, c.signal, cmp.Or(*trialFrames, c.count, 3))
	bitRate := c.signal.Baud
	if c.signal.Link == "ao40" {
		bitRate *= 2048.0 / 5200
	}
	c.air.Noise = channel.EbN0(c.ebN0, bitRate)
	clean := samples
	samples = c.air.Apply(clean)
	if c.fm {
		receiver := channel.FMReceiver{Rate: c.air.Rate, Bandwidth: max(15000, 1.5*c.signal.Baud)}
		c.audio.Rate, c.audio.Reference = c.air.Rate, channel.Power(receiver.Receive(clean), false)
		samples = c.audio.Apply(receiver.Receive(samples))
	}
	return sent, samples
}

func (c trial) config() radio.ReceiverConfig {
	rate := int(cmp.Or(c.air.Rate, 48000))
	return radio.ReceiverConfig{Rate: rate, Channels: channelsOf(c.air.IQ && !c.fm), Signals: allSignals(), AnyBaud: true}
}

func (c trial) run(t *testing.T, name string) {
	t.Run(name, func(t *testing.T) {
		testkit.InSweep(t, cmp.Or(c.oneIn, 1))
		t.Parallel()
		sent, samples := c.record()
		heardMost(t, receive(c.config(), samples, 4096), sent)
	})
}

// heardMost wants nine frames in ten, each once, and no others.
func heardMost(t *testing.T, found []radio.Frame, sent [][]byte) {
	t.Helper()
	missing := slices.Clone(sent)
	for _, f := range found {
		at := slices.IndexFunc(missing, func(b []byte) bool { return bytes.Equal(b, f.Data) })
		switch {
		case at >= 0:
			missing = slices.Delete(missing, at, at+1)
		case f.Signal.Modulation != satcodec.CW:
			t.Errorf("%v at %v gave a frame twice, or one that was not sent", f.Signal, f.Offset)
		}
	}
	t.Logf("%d of %d frames", len(sent)-len(missing), len(sent))
	testkit.AtMost(t, len(missing), len(sent)/10)
}

func carriersAt(frequencies ...float64) (carriers []channel.Carrier) {
	for _, f := range frequencies {
		carriers = append(carriers, channel.Carrier{Level: channel.DB(20), Frequency: f})
	}
	return carriers
}

func TestCarriersBesideTheSignal(t *testing.T) {
	far := channel.Channel{IQ: true, Offset: 3000, Carriers: carriersAt(-15000, 14000, 21000)}
	trial{signal: fsk(9600), ebN0: ax100InIQ + 1, air: far, count: 10, oneIn: 2}.run(t, "far")
	near := channel.Channel{IQ: true, Carriers: carriersAt(-7500, 7000, 9000)}
	trial{signal: fsk(9600), ebN0: ax100InIQ + 1, air: near, count: 10, oneIn: 2}.run(t, "at its edges")
	slow := channel.Channel{IQ: true, Offset: -5000, Carriers: carriersAt(-6300, -3500, 8000)}
	trial{signal: bpsk(1200), ebN0: bpskLevel + 1, air: slow, oneIn: 2}.run(t, "BPSK")
	wide := channel.Channel{Rate: 250_000, IQ: true, Offset: 40_000, Carriers: carriersAt(-90_000, 25_000, 51_000)}
	trial{signal: fsk(9600), ebN0: ax100InIQ + 1, air: wide, oneIn: 2}.run(t, "in wide IQ")
}

func TestADCSpike(t *testing.T) {
	for _, offset := range []float64{0, 2400, 12000} {
		air := channel.Channel{IQ: true, Offset: offset, DC: channel.DB(20)}
		trial{signal: fsk(9600), ebN0: ax100InIQ + 1, air: air, count: 10, oneIn: 2}.run(t, fmt.Sprint("FSK at ", offset))
	}
	trial{signal: bpsk(1200), ebN0: bpskLevel + 1, air: channel.Channel{IQ: true, Offset: 150, DC: channel.DB(20)}, oneIn: 2}.run(t, "BPSK")
}

func TestDCAndHumInAudio(t *testing.T) {
	ao40 := satcodec.Signal{Modulation: satcodec.DBPSK, Baud: 1200, Link: "ao40"}
	for name, audio := range map[string]channel.Channel{
		"DC": {DC: 1}, "50 Hz": {Hum: channel.Hum{Level: 1, Frequency: 49.9}}, "60 Hz": {Hum: channel.Hum{Level: 1, Frequency: 60.05}},
	} {
		trial{signal: fsk(9600), ebN0: ax100InAudio + 1, fm: true, audio: audio, count: 10, oneIn: 3}.run(t, "FSK with "+name)
		trial{signal: bpsk(1200), ebN0: bpskLevel + 1, air: audio, count: 2, oneIn: 3}.run(t, "BPSK with "+name)
		trial{signal: afsk(1200), ebN0: afskLevel + 1, air: audio, count: 2, oneIn: 3}.run(t, "AFSK with "+name)
	}
	trial{signal: ao40, ebN0: ao40Level + 1, air: channel.Channel{DC: 1, Hum: channel.Hum{Level: 1}}, count: 1, oneIn: 3}.run(t, "AO-40")
}

func TestDopplerInIQ(t *testing.T) {
	for _, air := range []channel.Channel{{IQ: true, Offset: 10_000, Drift: -200}, {IQ: true, Offset: -10_000, Drift: 200}} {
		trial{signal: fsk(9600), ebN0: ax100InIQ + 1, air: air, oneIn: 2}.run(t, fmt.Sprint("FSK from ", air.Offset))
		trial{signal: fsk(1200), ebN0: ax100InIQ + 3, air: air, count: 2, oneIn: 2}.run(t, fmt.Sprint("slow FSK from ", air.Offset))
		trial{signal: bpsk(1200), ebN0: bpskLevel + 3, air: air, count: 2, oneIn: 2}.run(t, fmt.Sprint("BPSK from ", air.Offset))
	}
}

// The signal never pauses, and leaves several channels behind.
func TestAWholeSweep(t *testing.T) {
	t.Parallel()
	endless := bpsk(1200)
	endless.Idle = 1
	sweep := trial{signal: endless, ebN0: 16, air: channel.Channel{Rate: 24000, IQ: true, Offset: 4000, Drift: -200}, count: 50}
	sent, samples := sweep.record()
	config := sweep.config()
	config.Signals, config.AnyBaud = []satcodec.Signal{endless}, false
	heardMost(t, receive(config, samples, 4096), sent)
}

func TestAClockThatIsOff(t *testing.T) {
	for _, miss := range []float64{-0.01, 0.01} {
		air := channel.Channel{ClockError: miss}
		for _, c := range []trial{
			{signal: fsk(9600), ebN0: ax100InAudio + 2, fm: true, air: air},
			{signal: bpsk(1200), ebN0: bpskLevel + 2, air: air, count: 2},
			{signal: afsk(1200), ebN0: afskLevel + 2, air: air, count: 2},
		} {
			t.Run(fmt.Sprint(c.signal, " by ", miss), func(t *testing.T) {
				t.Parallel()
				sent, samples := c.record()
				config := c.config()
				config.Signals, config.AnyBaud = []satcodec.Signal{c.signal}, false
				heardMost(t, receive(config, samples, 4096), sent)
			})
		}
	}
}

func TestAFSKAsSatellitesSendIt(t *testing.T) {
	for baud, tones := range map[float64]float64{1120: 0.91, 1145: 1, 1200: 1.09, 1245: 1.09, 1240: 0.91} {
		signal := afsk(baud)
		signal.Mark, signal.Space = 1200*tones, 2200*tones
		trial{signal: signal, ebN0: afskLevel + 6, count: 2, oneIn: 2}.run(t, fmt.Sprint(baud, " baud, tones times ", tones))
	}
	trial{signal: afsk(1145), ebN0: 25, air: channel.Channel{IQ: true, Offset: 5000}, count: 2, oneIn: 2}.run(t, "in IQ")
}

func TestOtherTones(t *testing.T) {
	signal := satcodec.Signal{Modulation: satcodec.AFSK, Baud: 4800, Link: "ax100", Mark: 2400, Space: 4800}
	for _, c := range []trial{{signal: signal, ebN0: 10}, {signal: signal, ebN0: 20, air: channel.Channel{IQ: true}}} {
		sent, samples := c.record()
		config := c.config()
		config.Signals, config.AnyBaud = []satcodec.Signal{signal}, false
		heardMost(t, receive(config, samples, 4096), sent)
	}
}

func TestAnyBaudRate(t *testing.T) {
	const margin = 6
	for _, baud := range []float64{300, 850, 1250, 2400, 6800, 9766, 19200, 38400} {
		rate := max(48000, 5*baud)
		count := 2
		if baud < 1000 {
			rate, count = 16000, 1
		}
		trial{signal: fsk(baud), ebN0: ax100InIQ + margin, air: channel.Channel{Rate: rate, IQ: true, Offset: 2000}, count: count, oneIn: 3}.run(t, fmt.Sprint("IQ at ", baud))
		// An FM receiver of 15 kHz needs the same power whatever the rate of a slow signal.
		level := ax100InAudio + margin + max(10*math.Log10(9600/baud), 0)
		trial{signal: fsk(baud), ebN0: level, fm: true, air: channel.Channel{Rate: rate}, count: count, oneIn: 3}.run(t, fmt.Sprint("FM at ", baud))
	}
	trial{signal: bpsk(2400), ebN0: bpskLevel + margin, count: 2, oneIn: 3}.run(t, "BPSK in audio")
	trial{signal: bpsk(3100), ebN0: bpskLevel + margin, air: channel.Channel{IQ: true, Offset: -9000}, count: 2, oneIn: 3}.run(t, "BPSK in IQ")
}

func TestAnyModulationIndex(t *testing.T) {
	for index, level := range map[float64]float64{0.25: 14, 0.35: 11, 1: 10, 1.5: 14, 2: 15, 3.3: 17, 5: 19, 8: 21} {
		for _, baud := range []float64{1200, 4800} {
			signal := fsk(baud)
			signal.Index = index
			air := channel.Channel{Rate: max(24000, 2*baud*(index+2)), IQ: true, Offset: 1500}
			trial{signal: signal, ebN0: level, air: air, count: 2, oneIn: 6}.run(t, fmt.Sprint(index, " at ", baud))
		}
	}
}

// The audio of an SSB receiver is the real part of the signal, moved up by the pitch.
func TestFSKInSSBAudio(t *testing.T) {
	for _, c := range []struct{ baud, index, pitch, level float64 }{
		{baud: 1200, index: 0.5, pitch: 1500, level: ax100InIQ + 2},
		{baud: 600, index: 0.5, pitch: 1500, level: ax100InIQ + 6},
		{baud: 1200, index: 2.5, pitch: 3000, level: 18},
	} {
		t.Run(fmt.Sprint(c.baud, " baud, index ", c.index), func(t *testing.T) {
			testkit.InSweep(t, 3)
			t.Parallel()
			signal := fsk(c.baud)
			signal.Index = c.index
			sent, iq := send(radio.TransmitterConfig{Rate: 16000, IQ: true, Offset: c.pitch}, signal, cmp.Or(*trialFrames, 2))
			var audio []float32
			for pair := range slices.Chunk(iq, 2) {
				audio = append(audio, pair[0])
			}
			audio = channel.Channel{Rate: 16000, Noise: channel.EbN0(c.level, c.baud)}.Apply(audio)
			heardMost(t, receive(radio.ReceiverConfig{Rate: 16000, Signals: allSignals(), AnyBaud: true}, audio, 4096), sent)
		})
	}
}

// 2,400 bytes are 20,000 symbols. At this level, the first detector alone finds neither.
func TestLongFrames(t *testing.T) {
	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "g3ruh", Index: 0.667}
	for _, size := range []int{1115, 2400} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			t.Parallel()
			frame := testkit.Random(testkit.Rand(1), size)
			transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000, Noise: true, EbN0: 11.5})
			samples := testkit.Must(transmitter.Append(nil, signal, frame))
			heardMost(t, receive(radio.ReceiverConfig{Rate: 48000, Signals: []satcodec.Signal{signal}}, samples, 4096), [][]byte{frame})
		})
	}
}

// crowd returns signals at once, so many Hz apart. Every other one is 20 dB stronger.
func crowd(rate, apart float64, signals ...satcodec.Signal) (sent [][][]byte, samples []float32) {
	air := channel.Channel{Rate: rate, IQ: true, Reference: 0.25, Noise: channel.EbN0(12, signals[0].Baud)}
	var sources []channel.Source
	for i, s := range signals {
		frames, iq := send(radio.TransmitterConfig{Rate: int(rate), IQ: true, Seed: uint64(i)}, s, cmp.Or(*trialFrames, 2))
		place := float64(i) - float64(len(signals)-1)/2
		sources = append(sources, channel.Source{Samples: iq, Start: 0.03 * float64(i), Frequency: apart * place, DB: float64(i % 2 * 20)})
		sent = append(sent, frames)
	}
	return sent, air.Apply(air.Sum(sources...))
}

func TestFourSignalsAtOnce(t *testing.T) {
	for name, c := range map[string]struct {
		rate, apart float64
		signals     []satcodec.Signal
	}{
		"side by side": {48000, 9000, []satcodec.Signal{fsk(4800), fsk(4800), fsk(4800), fsk(4800)}},
		"of all kinds": {192_000, 25_000, []satcodec.Signal{fsk(9600), bpsk(9600), bpsk(1200), afsk(1200)}},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.InSweep(t, 2)
			t.Parallel()
			sent, samples := crowd(c.rate, c.apart, c.signals...)
			config := radio.ReceiverConfig{Rate: int(c.rate), Channels: radio.IQ, Signals: allSignals(), AnyBaud: true}
			heardMost(t, receive(config, samples, 4096), slices.Concat(sent...))

			third := c.apart / 2
			config.Frequency = &third
			heardMost(t, receive(config, samples, 4096), sent[2])
		})
	}
}

func TestMoreSignalsThanChannels(t *testing.T) {
	t.Parallel()
	for count, crowded := range map[int]bool{4: false, 2 * radio.MaxChannels: true} {
		sent, samples := crowd(192_000, 5000, slices.Repeat([]satcodec.Signal{fsk(2400)}, count)...)
		r := testkit.Must(radio.NewReceiver(radio.ReceiverConfig{Rate: 192_000, Channels: radio.IQ, Signals: []satcodec.Signal{fsk(2400)}}))
		found := append(r.Push(samples), r.Close()...)
		testkit.AtLeast(t, len(found), min(count, radio.MaxChannels/2)*len(sent[0]))
		if r.Crowded() != crowded {
			t.Errorf("with %d signals, Crowded is %v", count, r.Crowded())
		}
	}
}
