package radio_test

import (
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
