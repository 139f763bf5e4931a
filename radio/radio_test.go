package radio_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/modem"
)

// A PUS telecommand goes through CSP and the AX100 link to sound, and is heard again.
func Example() {
	var codec pus.Codec
	telecommand, _ := codec.Append(nil, codec.NewPacket(true, 1, 17, 1))
	header := csp.Header{Priority: 2, Source: 10, Destination: 1, DestinationPort: 14, SourcePort: 32}
	packet, _ := csp.Encode(&csp.Packet{Header: header, Data: telecommand})

	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}
	sound, _ := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000}).Append(nil, signal, packet)

	receiver, _ := radio.NewReceiver(radio.ReceiverConfig{Rate: 48000, Signals: []satcodec.Signal{signal}})
	for _, frame := range append(receiver.Push(sound), receiver.Close()...) {
		fmt.Println(frame.Signal, bytes.Equal(frame.Data, packet))
	}
	// Output: fsk 9600 ax100 true
}

func allSignals() (signals []satcodec.Signal) {
	for _, s := range detect.Builtin() {
		signals = append(signals, s.Downlinks...)
	}
	return radio.Narrow(append(signals, append(radio.CommonSignals(), satcodec.Signal{Modulation: satcodec.FSK, Baud: 1200, Link: "hdlc"})...), satcodec.Signal{})
}

func receive(c radio.ReceiverConfig, samples []float32, chunk int) (frames []radio.Frame) {
	r := testkit.Must(radio.NewReceiver(c))
	for part := range slices.Chunk(samples, chunk) {
		frames = append(frames, r.Push(part)...)
	}
	return append(frames, r.Close()...)
}

// send returns some frames, and their samples.
func send(c radio.TransmitterConfig, s satcodec.Signal, count int) (frames [][]byte, samples []float32) {
	random, transmitter := testkit.Rand(c.Seed), radio.NewTransmitter(c)
	for range count {
		frame := testkit.Random(random, map[satcodec.Format]int{"ao40": 256, "ax100": 167, "g3ruh": 100, "hdlc": 40}[s.Link])
		if len(frame) == 0 {
			frame = testkit.Must(radio.DefaultLinks().Lookup(s.Link)).Fit(testkit.Random(random, 100))
		}
		frames, samples = append(frames, frame), testkit.Must(transmitter.Append(samples, s, frame))
	}
	return frames, samples
}

func dataOf(frames []radio.Frame) (data [][]byte) {
	for _, f := range frames {
		data = append(data, f.Data)
	}
	return data
}

func channelsOf(iq bool) radio.Channels {
	if iq {
		return radio.IQ
	}
	return radio.Mono
}

func TestEverySignalIsFoundAmongAll(t *testing.T) {
	for _, s := range allSignals() {
		for _, iq := range []bool{false, true} {
			if s.Modulation == satcodec.CW {
				continue
			}
			t.Run(fmt.Sprint(s, " iq=", iq), func(t *testing.T) {
				testkit.InSweep(t, 4)
				t.Parallel()
				sent, samples := send(radio.TransmitterConfig{Rate: 48000, IQ: iq}, s, 1)
				found := receive(radio.ReceiverConfig{Rate: 48000, Channels: channelsOf(iq), Signals: allSignals()}, samples, 1000)
				testkit.Equal(t, dataOf(found), sent)
				testkit.Equal(t, found[0].Signal.String(), s.String())
			})
		}
	}
}

// The levels lie 1 to 2 dB above those at which nine frames in ten come through. The portable
// filters must find the same frames, and do when the tests run with -tags purego.
func TestWeakSignals(t *testing.T) {
	fsk := func(link satcodec.Format) satcodec.Signal {
		return satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: link}
	}
	for _, c := range []struct {
		signal satcodec.Signal
		iq     bool
		ebN0   float64
		count  int
	}{
		{fsk("ax100"), false, 7, 10}, {fsk("ax100"), true, 6, 10}, {fsk("g3ruh"), false, 11, 10}, {fsk("g3ruh"), true, 10, 10},
		{satcodec.Signal{Modulation: satcodec.DBPSK, Baud: 1200, Link: "ao40"}, false, 4, 2},
		{satcodec.Signal{Modulation: satcodec.AFSK, Baud: 1200, Link: "hdlc"}, false, 11, 6},
	} {
		t.Run(fmt.Sprint(c.signal, " iq=", c.iq), func(t *testing.T) {
			testkit.InSweep(t, 2)
			sent, samples := send(radio.TransmitterConfig{Rate: 48000, IQ: c.iq, Noise: true, EbN0: c.ebN0, Seed: 1}, c.signal, c.count)
			config := radio.ReceiverConfig{Rate: 48000, Channels: channelsOf(c.iq), Signals: []satcodec.Signal{c.signal}}
			found := receive(config, samples, len(samples))
			testkit.Equal(t, dataOf(found), sent)
			testkit.Equal(t, receive(config, samples, 77), found)
		})
	}
}

func TestStereoAndWideIQ(t *testing.T) {
	signals := []satcodec.Signal{{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}}
	sent, audio := send(radio.TransmitterConfig{Rate: 48000}, signals[0], 1)
	for _, gains := range [][2]float32{{1, 1}, {1, 0}, {0, 1}} {
		var both []float32
		for _, x := range audio {
			both = append(both, gains[0]*x, gains[1]*x)
		}
		testkit.Equal(t, dataOf(receive(radio.ReceiverConfig{Rate: 48000, Channels: radio.Stereo, Signals: signals}, both, 999)), sent)
	}
	_, wide := send(radio.TransmitterConfig{Rate: 2_400_000, IQ: true, Offset: -300_000}, signals[0], 1)
	found := receive(radio.ReceiverConfig{Rate: 2_400_000, Channels: radio.Stereo, Signals: signals}, wide, 1<<16)
	testkit.Equal(t, dataOf(found), sent)
	testkit.Near(t, found[0].Carrier, -300_000, 300)
	testkit.Near(t, found[0].Offset.Seconds(), 0.2, 0.01) // a pause and a preamble of 0.1 s each
	_, audio = send(radio.TransmitterConfig{Rate: 384_000}, signals[0], 1)
	testkit.Equal(t, dataOf(receive(radio.ReceiverConfig{Rate: 384_000, Signals: signals}, audio, 1<<16)), sent)
}

func TestMorse(t *testing.T) {
	signal := satcodec.Signal{Modulation: satcodec.CW, Baud: 20}
	samples := testkit.Must(radio.NewTransmitter(radio.TransmitterConfig{Rate: 8000, Noise: true, EbN0: -2}).Append(nil, signal, []byte("JS1YAX\nORIGAMI 5A 00")))
	r := testkit.Must(radio.NewReceiver(radio.ReceiverConfig{Rate: 8000, Signals: allSignals()}))
	found := append(r.Push(samples), r.Close()...)
	testkit.Equal(t, string(bytes.Join(dataOf(found), []byte(" "))), "JS1YAX ORIGAMI 5A 00")
	testkit.Near(t, found[0].Carrier, 700, 5)
	if r.Silence() <= time.Second {
		t.Fatalf("got %v of silence, want over a second", r.Silence())
	}
	testkit.AtMost(t, len(r.Signals()), len(allSignals())-1)
}

func TestNoFrameFromWhatIsNoSignal(t *testing.T) {
	random := testkit.Rand(1)
	var samples []float32
	for _, sample := range []func(i float64) float64{
		func(float64) float64 { return random.NormFloat64() }, func(float64) float64 { return 0 }, func(i float64) float64 { return math.Sin(i / 5) },
		func(float64) float64 { return math.NaN() }, func(float64) float64 { return math.Inf(1) }, func(i float64) float64 { return 3e38 * math.Sin(i*i/1e5) },
	} {
		for i := range 48000 {
			samples = append(samples, float32(sample(float64(i))))
		}
	}
	sent, signal := send(radio.TransmitterConfig{Rate: 48000}, allSignals()[0], 1)
	samples = slices.Concat(samples, make([]float32, 48000), signal)
	testkit.Equal(t, dataOf(receive(radio.ReceiverConfig{Rate: 48000, Signals: allSignals()}, samples, 4096)), sent)
}

func TestBadSettings(t *testing.T) {
	fast := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}
	testkit.Fails(t, testkit.Err(radio.NewReceiver(radio.ReceiverConfig{Rate: 8000, Signals: []satcodec.Signal{fast}})), satcodec.ErrRange, "8000")
	testkit.Fails(t, testkit.Err(radio.NewReceiver(radio.ReceiverConfig{Rate: 8000})), satcodec.ErrRange, "no signal")
	transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000})
	for _, s := range []satcodec.Signal{{}, {Modulation: satcodec.FSK, Baud: 9600, Link: "x"}, {Modulation: satcodec.FSK, Baud: 1, Link: "ax100"}, fast} {
		testkit.MustRefuse(t, testkit.Err(transmitter.Append(nil, s, make([]byte, 300))))
	}
	testkit.Equal(t, radio.UsualSignal(satcodec.Signal{Link: "hdlc"}).String(), "afsk 1200 hdlc")
	testkit.Equal(t, radio.UsualSignal(satcodec.Signal{Link: "ao40"}).String(), "dbpsk 1200 ao40")
	testkit.Equal(t, radio.Narrow([]satcodec.Signal{fast}, satcodec.Signal{Baud: 2400})[0].String(), "fsk 2400 ax100")
}

func TestFilesOfSymbols(t *testing.T) {
	frame := testkit.Random(testkit.Rand(1), 100)
	link := testkit.Must(radio.LookupLink("ax100"))
	for _, stored := range radio.SymbolTypes() {
		file := stored.Append(nil, testkit.Must(link.Encode(frame)))
		r := radio.NewSymbolReader(testkit.Stalling(append(file, file[:len(file)/2]...)), link, stored)
		testkit.Equal(t, testkit.Must(testkit.Patiently(r.Next)).Data, frame)
		testkit.Fails(t, testkit.Err(testkit.Patiently(r.Next)), satcodec.ErrLength)
		testkit.AtLeast(t, r.Count(), 8*139+1)
	}
}

func TestHDLCNeedsMoreThanItsChecksum(t *testing.T) {
	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "hdlc"}
	modulator := testkit.Must(modem.NewModulator(modem.Config{Modulation: satcodec.FSK, Baud: 9600, Rate: 48000}))
	for flags, frames := range map[int]int{2: 0, 8: 1} {
		bits := testkit.Must(hdlc.Encoder{LeadingFlags: 8, TrailingFlags: 2}.Encode(bytes.Repeat([]byte{0x35}, 20)))
		samples := modulator.Append(nil, append(bytes.Repeat([]byte{0xA5}, 40), bits[8-flags:]...))
		testkit.Equal(t, len(receive(radio.ReceiverConfig{Rate: 48000, Signals: []satcodec.Signal{signal}}, samples, 1000)), frames)
	}
}
