package radio_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/modem"
)

func TestTheResultIsTheSameOnAnyCoresAndInAnyChunks(t *testing.T) {
	_, samples := crowd(48000, 12000, fsk(4800), fsk(3100))
	config := radio.ReceiverConfig{Rate: 48000, Channels: radio.Stereo, Signals: allSignals(), AnyBaud: true}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := receive(config, samples, len(samples))
	runtime.GOMAXPROCS(4)
	testkit.Equal(t, len(alone), 4)
	testkit.Equal(t, receive(config, samples, 77), alone)
}

func TestAFrameComesWithinTwoSeconds(t *testing.T) {
	for _, s := range []satcodec.Signal{fsk(1200), fsk(9600), bpsk(1200), afsk(1200)} {
		for _, iq := range []bool{false, true} {
			t.Run(fmt.Sprint(s, " iq=", iq), func(t *testing.T) {
				t.Parallel()
				c := trial{signal: s, ebN0: 25, fm: !iq && s.Modulation == satcodec.FSK, air: channel.Channel{Rate: 24000, IQ: iq}, count: 1}
				sent, samples := c.record()
				// The recording ends a tenth of a second after the frame.
				after := channel.Channel{Rate: 24000, IQ: iq, Reference: 1e-6, Noise: channel.SNR(0, 24000)}
				samples = append(samples, after.Apply(after.Silence(1.85))...)
				testkit.Equal(t, dataOf(testkit.Must(radio.NewReceiver(c.config())).Push(samples)), sent)
			})
		}
	}
}

// The burst has next to no preamble, and no pause before or after it.
func TestShortBurstsAtTheEndsOfARecording(t *testing.T) {
	for _, s := range []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600, Link: "g3ruh"}, bpsk(9600)} {
		for _, noiseSeconds := range []float64{0, 0.5, 0.52, 0.54} {
			t.Run(fmt.Sprint(s, " after ", noiseSeconds), func(t *testing.T) {
				frame := testkit.Random(testkit.Rand(1), 27)
				bits := testkit.Must(hdlc.Encoder{G3RUH: true, LeadingFlags: 12, TrailingFlags: 3}.Encode(frame))
				air := channel.Channel{Rate: 48000, IQ: true, Offset: 1500, Noise: channel.EbN0(20, s.Baud)}
				modulator := testkit.Must(modem.NewModulator(modem.Config{Modulation: s.Modulation, Baud: s.Baud, Rate: 48000, IQ: true}))
				samples := air.Apply(modulator.Append(air.Silence(noiseSeconds), bits))
				config := radio.ReceiverConfig{Rate: 48000, Channels: radio.IQ, Signals: []satcodec.Signal{s}}
				testkit.Equal(t, dataOf(receive(config, samples, 4096)), [][]byte{frame})
			})
		}
	}
}

func TestFlushLosesAndRepeatsNothing(t *testing.T) {
	c := trial{signal: bpsk(1200), ebN0: 15, air: channel.Channel{Rate: 16000}}
	sent, samples := c.record()
	r := testkit.Must(radio.NewReceiver(c.config()))
	// The stream falls silent after the first frame, and in the middle of the second.
	first, second := len(samples)/3, len(samples)/2
	found := append(r.Push(samples[:first]), r.Flush()...)
	testkit.Equal(t, dataOf(found), sent[:1])
	found = slices.Concat(found, r.Push(samples[first:second]), r.Flush(), r.Push(samples[second:]), r.Close())
	testkit.Equal(t, dataOf(found), sent)
}

// foreign returns a second of noise, two of random symbols, and another of noise.
func foreign(c modem.Config, air channel.Channel) []float32 {
	c.Rate, c.IQ = int(air.Rate), air.IQ
	symbols := testkit.Must(modem.NewModulator(c)).Append(nil, testkit.Random(testkit.Rand(1), int(2*c.Baud/8)))
	air.Noise = channel.EbN0(18, c.Baud)
	return air.Apply(slices.Concat(air.Silence(1), symbols, air.Silence(1)))
}

func TestASignalWithNoFrameIsSighted(t *testing.T) {
	iq := channel.Channel{Rate: 48000, IQ: true}
	beside := iq
	beside.Offset = -7000
	for name, c := range map[string]struct {
		samples       []float32
		channels      radio.Channels
		carrier, baud float64
	}{
		"FSK in IQ":       {foreign(modem.Config{Modulation: satcodec.FSK, Baud: 3600}, beside), radio.IQ, -7000, 3600},
		"FSK in FM audio": {channel.FMReceiver{Rate: 48000, Bandwidth: 15000}.Receive(foreign(modem.Config{Modulation: satcodec.FSK, Baud: 9600}, iq)), radio.Mono, 0, 9600},
		"BPSK in audio":   {foreign(modem.Config{Modulation: satcodec.BPSK, Baud: 2000}, channel.Channel{Rate: 48000}), radio.Mono, 2500, 2000},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := testkit.Must(radio.NewReceiver(radio.ReceiverConfig{Rate: 48000, Channels: c.channels, Signals: allSignals(), AnyBaud: true}))
			testkit.Equal(t, append(r.Push(c.samples), r.Close()...), nil)
			seen := r.Sightings()
			if len(seen) != 1 {
				t.Fatalf("got the sightings %v, want one", seen)
			}
			testkit.Near(t, seen[0].Offset.Seconds(), 1, 0.35)
			testkit.Near(t, seen[0].Duration.Seconds(), 2, 0.6)
			testkit.Near(t, seen[0].Carrier, c.carrier, 300)
			testkit.Near(t, seen[0].Baud, c.baud, 0.002*c.baud)
		})
	}
}

func TestASignalThatGaveAFrameIsNoSighting(t *testing.T) {
	c := trial{signal: fsk(9600), ebN0: 12, air: channel.Channel{IQ: true}, count: 1}
	_, samples := c.record()
	r := testkit.Must(radio.NewReceiver(c.config()))
	testkit.Equal(t, len(append(r.Push(samples), r.Close()...)), 1)
	testkit.Equal(t, r.Sightings(), nil)
}

func ExampleSighting() {
	fmt.Println(radio.Sighting{Offset: 12300 * time.Millisecond, Duration: time.Second, Carrier: -3020, Width: 5150, Baud: 4801})
	// Output: at 12.3 s for 1.0 s, 5200 Hz wide at -3000 Hz, about 4800 baud
}

func TestMorseInWideIQ(t *testing.T) {
	signal := satcodec.Signal{Modulation: satcodec.CW, Baud: 20}
	for _, offset := range []float64{0, -70_000} {
		t.Run(fmt.Sprint(offset), func(t *testing.T) {
			t.Parallel()
			keyed := testkit.Must(radio.NewTransmitter(radio.TransmitterConfig{Rate: 240_000, IQ: true}).Append(nil, signal, []byte("CQ 5A")))
			air := channel.Channel{Rate: 240_000, IQ: true, Offset: offset, Noise: channel.SNR(5, 2500), Carriers: carriersAt(30_000)}
			found := receive(radio.ReceiverConfig{Rate: 240_000, Channels: radio.IQ, Signals: allSignals()}, air.Apply(keyed), 1<<16)
			testkit.Equal(t, string(bytes.Join(dataOf(found), []byte(" "))), "CQ 5A")
			testkit.Near(t, found[0].Carrier, offset, 10)
		})
	}
}

func TestCarriersAndSpeechGiveNoFrame(t *testing.T) {
	for _, iq := range []bool{false, true} {
		t.Run(fmt.Sprint("iq=", iq), func(t *testing.T) {
			t.Parallel()
			air := channel.Channel{
				Rate: 24000, IQ: iq, Reference: 1e-3, Noise: channel.SNR(10, 24000),
				Carriers: carriersAt(600, 4800), Speech: channel.Speech{Level: channel.DB(10)}, Hum: channel.Hum{Level: 1},
			}
			config := radio.ReceiverConfig{Rate: 24000, Channels: channelsOf(iq), Signals: allSignals(), AnyBaud: true}
			heardMost(t, receive(config, air.Apply(air.Silence(5)), 4096), nil)
		})
	}
}

func TestBadFrequencies(t *testing.T) {
	for frequency, channels := range map[float64]radio.Channels{1000: radio.Mono, 24001: radio.IQ, math.Inf(1): radio.Stereo} {
		_, err := radio.NewReceiver(radio.ReceiverConfig{Rate: 48000, Channels: channels, Signals: allSignals(), Frequency: &frequency})
		testkit.Fails(t, err, satcodec.ErrRange, "Frequency")
	}
}

// Whatever samples come first, a frame that follows a pause is heard.
func FuzzReceiver(f *testing.F) {
	const rate = 12000
	f.Add([]byte("\x00\x00\xc0\x7f\xff\xff\x7f\x7f\x00\x00\x80\x3f"), uint8(200), uint8(radio.Mono), []byte("ping"))
	f.Add([]byte("\x00\x24\x74\x49\x01\x00\x00\x00\x00\x00\x80\xbf"), uint8(255), uint8(radio.IQ), []byte{0})
	f.Add([]byte("\x00\x00\x80\x3f\x00\x00\x80\x3f"), uint8(255), uint8(radio.Stereo), []byte{0xFF})
	f.Fuzz(func(t *testing.T, pattern []byte, repeats, kind uint8, frame []byte) {
		const mostPattern, mostFrame = 1024, 40
		if len(pattern) > mostPattern || len(frame) == 0 || len(frame) > mostFrame {
			t.Skip()
		}
		channels := radio.Channels(kind % 3)
		junk := make([]float32, len(pattern)/8*2)
		testkit.Must(binary.Decode(pattern, binary.LittleEndian, junk))
		samples := append(slices.Repeat(junk, int(repeats)), make([]float32, 8*rate)...)
		transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: rate, IQ: channels != radio.Mono})
		samples = testkit.Must(transmitter.Append(samples, fsk(4800), frame))
		config := radio.ReceiverConfig{Rate: rate, Channels: channels, Signals: allSignals(), AnyBaud: true}
		found := slices.DeleteFunc(receive(config, samples, 4096), func(f radio.Frame) bool { return f.Signal.Modulation == satcodec.CW })
		testkit.Equal(t, dataOf(found), [][]byte{frame})
	})
}
