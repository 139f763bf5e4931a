package modem_test

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio/modem"
)

// A trial sends HDLC frames through a channel. They have no code, so one wrong symbol
// loses a frame.
type trial struct {
	sent     modem.Config
	unstated bool // the demodulator is not told the index or the tones
	channel  channel.Channel
	ebN0     float64
	// fmWidth, if set, is that of an FM receiver which turns the IQ into audio.
	fmWidth float64
	// deemphases are the time constants of filters that the audio passes, with its noise.
	deemphases []float64
	// cutOut, if set, is how far to each side of 0 Hz the IQ has any noise.
	cutOut    float64
	frameSize int // or else 60 bytes
}

// trialFrames is how many frames a trial sends, each in a recording of its own.
const trialFrames = 10

func fsk(baud float64, rate int, index float64) modem.Config {
	return modem.Config{Modulation: satcodec.FSK, Baud: baud, Rate: rate, IQ: true, Index: index}
}

func afsk(baud float64, rate int, mark, space float64) modem.Config {
	return modem.Config{Modulation: satcodec.AFSK, Baud: baud, Rate: rate, Mark: mark, Space: space}
}

func bpsk(baud float64, rate int) modem.Config {
	return modem.Config{Modulation: satcodec.BPSK, Baud: baud, Rate: rate, IQ: true}
}

func inIQ(c modem.Config) modem.Config {
	c.IQ = true
	return c
}

func inAudio(c modem.Config) modem.Config {
	c.IQ = false
	return c
}

func (tr trial) isScrambled() bool { return tr.sent.Modulation != satcodec.AFSK }

// record returns a frame, and a recording of it with noise before and after.
func (tr trial) record(seed uint64) (frame []byte, samples []float32) {
	const fillerBytes, pauseSymbols = 16, 300
	random := testkit.Rand(seed)
	frame = testkit.Random(random, cmp.Or(tr.frameSize, 60))
	encode := hdlc.Encode
	if tr.isScrambled() {
		encode = hdlc.EncodeG3RUH
	}
	bits := slices.Concat(testkit.Random(random, fillerBytes), testkit.Must(encode(frame)), testkit.Random(random, fillerBytes))
	burst := testkit.Must(modem.NewModulator(tr.sent)).Append(nil, bits)

	ch := tr.channel
	ch.Rate = float64(tr.sent.Rate)
	ch.IQ = tr.sent.IQ
	ch.Seed = seed
	ch.Noise = channel.EbN0(tr.ebN0, tr.sent.Baud)
	pause := ch.Silence(pauseSymbols * (1 + random.Float64()) / tr.sent.Baud)
	samples = ch.Apply(slices.Concat(pause, burst, pause))
	switch {
	case tr.fmWidth > 0:
		samples = channel.FMReceiver{Rate: ch.Rate, Bandwidth: tr.fmWidth}.Receive(samples)
	case tr.cutOut > 0:
		samples = lowPass(samples, ch.Rate, tr.cutOut)
	}
	for _, seconds := range tr.deemphases {
		samples = channel.Channel{Rate: ch.Rate, Deemphasis: seconds}.Apply(samples)
	}
	return frame, samples
}

func lowPass(iq []float32, rate, cutoff float64) (filtered []float32) {
	const cycles = 8
	mixer := dsp.NewMixer(rate, rate, dsp.LowPass(cutoff, cycles))
	for _, z := range mixer.Append(nil, dsp.AppendComplex(nil, iq, true), 0) {
		filtered = append(filtered, real(z), imag(z))
	}
	return filtered
}

func (tr trial) newDemodulator() *modem.Demodulator {
	c := tr.sent
	c.IQ = c.IQ && tr.fmWidth == 0
	if tr.unstated {
		c.Index, c.Mark, c.Space = 0, 0, 0
	}
	return testkit.Must(modem.NewDemodulator(c))
}

// run returns how many frames come from the first symbols, and how many with retries too.
func (tr trial) run() (atOnce, inAll int) {
	for seed := range uint64(trialFrames) {
		frame, samples := tr.record(seed)
		holdsFrame := func(s modem.Symbols) bool {
			deframer := hdlc.Deframer{G3RUH: tr.isScrambled()}
			return slices.ContainsFunc(deframer.Push(s.Soft), func(f fec.Frame) bool { return bytes.Equal(f.Data, frame) })
		}
		d := tr.newDemodulator()
		if holdsFrame(demodulate(d, samples, len(samples))) {
			atOnce++
			inAll++
			continue
		}
		for s := range d.Retries(0, tr.seconds(samples)) {
			if holdsFrame(s) {
				inAll++
				break
			}
		}
	}
	return atOnce, inAll
}

func (tr trial) seconds(samples []float32) float64 {
	seconds := float64(len(samples)) / float64(tr.sent.Rate)
	if tr.sent.IQ && tr.fmWidth == 0 {
		return seconds / 2
	}
	return seconds
}

// demodulate returns all the symbols of a stream, which it pushes in chunks of a size.
func demodulate(d *modem.Demodulator, samples []float32, chunkSize int) (all modem.Symbols) {
	keep := func(s modem.Symbols) {
		all.Soft = append(all.Soft, s.Soft...)
		all.Times = append(all.Times, s.Times...)
		all.Present = append(all.Present, s.Present...)
	}
	for chunk := range slices.Chunk(samples, chunkSize) {
		keep(d.Push(chunk))
	}
	keep(d.Close())
	return all
}
