package radio_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/link/linktest"
	"github.com/satcodec/satcodec/radio"
)

func TestEveryDefaultLink(t *testing.T) {
	for _, l := range radio.DefaultLinks().Links() {
		t.Run(string(l.Name), func(t *testing.T) { linktest.Run(t, l) })
	}
}

// SPINO has no whitening, so one tone can last for most of a frame.
func TestLongRunsOfZeros(t *testing.T) {
	l := testkit.Must(radio.DefaultLinks().Lookup("spino"))
	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: l.Name}
	for _, iq := range []bool{false, true} {
		for _, zeros := range []int{10, 30, 60} {
			t.Run(fmt.Sprint(zeros, " iq=", iq), func(t *testing.T) {
				frame := l.Fit(slices.Concat(testkit.Random(testkit.Rand(1), 24), make([]byte, zeros)))
				transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000, IQ: iq, Noise: true, EbN0: 22, Seed: 1})
				samples := testkit.Must(transmitter.Append(nil, signal, frame))
				config := radio.ReceiverConfig{Rate: 48000, Channels: channelsOf(iq), Signals: []satcodec.Signal{signal}}
				testkit.Equal(t, dataOf(receive(config, samples, 4096)), [][]byte{frame})
			})
		}
	}
}

// The gullible link stands for one whose CRC another link's frame has passed by chance.
func TestTheEarlierLinkWinsASharedSyncWord(t *testing.T) {
	gullible := ax100.Link()
	gullible.Name = "gullible"
	gullible.NewDeframer = func(link.Options) fec.Deframer {
		decode := func(body []float32) (fec.Frame, int) { return fec.Frame{Data: link.AppendBytes(nil, body)}, 0 }
		return link.Framing{Sync: link.Sync{Word: 0x930B51DE, Bits: 32}, Shortest: 800, Longest: 800, Decode: decode}.NewDeframer()
	}
	links := testkit.Must(link.NewSet(ax100.Link(), gullible))
	sent, samples := send(radio.TransmitterConfig{Rate: 48000}, fsk(9600), 3)
	signals := []satcodec.Signal{gullible.Signals()[0], fsk(9600)}
	testkit.Equal(t, dataOf(receive(radio.ReceiverConfig{Rate: 48000, Signals: signals, Links: links}, samples, 4096)), sent)
}

func TestTonesThatWouldAliasAreRefused(t *testing.T) {
	signal := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "usp", Index: 6.25}
	_, err := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000, IQ: true}).Append(nil, signal, []byte{1})
	testkit.Fails(t, err, satcodec.ErrRange, "60000 Hz")
}
