package station_test

import (
	"bytes"
	"context"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/channel"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/radio/modem"
	"github.com/satcodec/satcodec/station"
)

func wavOf(channels int, samples []float32) []byte {
	var file bytes.Buffer
	w := testkit.Must(audio.NewWriter(&file, audio.Format{Rate: 48000, Channels: channels, Samples: audio.S16}))
	for i := range samples {
		samples[i] /= 8
	}
	testkit.Must(0, w.Write(samples))
	testkit.Must(0, w.Close())
	return file.Bytes()
}

var ax100Signal = satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}

func TestTheErrorSaysWhatWasSeen(t *testing.T) {
	modulator := testkit.Must(modem.NewModulator(modem.Config{Modulation: satcodec.FSK, Baud: 3600, Rate: 48000, IQ: true}))
	air := channel.Channel{Rate: 48000, IQ: true, Offset: -7000, Noise: channel.EbN0(18, 3600)}
	foreign := modulator.Append(air.Silence(1), testkit.Random(testkit.Rand(1), 900))
	file := wavOf(2, air.Apply(append(foreign, air.Silence(1)...)))
	o := station.Options{Recording: station.Recording{IQ: true}}
	expect(t, outline(o.Read(context.Background(), "f", bytes.NewReader(file))), "there was a signal at 1.0 s for 2.0 s")
	for _, err := range o.Read(context.Background(), "f", bytes.NewReader(file)) {
		testkit.Contains(t, err.Error(), "Hz wide at -7000 Hz, about 3600 baud")
	}
}

func TestTheErrorQuotesMorseCode(t *testing.T) {
	transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000})
	sound := testkit.Must(transmitter.Append(nil, satcodec.Signal{Modulation: satcodec.CW, Baud: 20}, []byte("CQ DE N0CALL")))
	o := station.Options{Recording: station.Recording{Modulation: satcodec.CW}}
	expect(t, outline(o.Read(context.Background(), "f", bytes.NewReader(wavOf(1, sound)))), `no known beacon: "CQ DE N0CALL"`)
}

func TestFrequencyPicksOneSignal(t *testing.T) {
	var sources []channel.Source
	for i, place := range []float64{-12000, 12000} {
		iq := testkit.Must(radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000, IQ: true}).Append(nil, ax100Signal, []byte{byte(i)}))
		sources = append(sources, channel.Source{Samples: iq, Frequency: place})
	}
	file := wavOf(2, channel.Channel{Rate: 48000, IQ: true}.Sum(sources...))
	o := station.Options{Undecoded: true, Recording: station.Recording{Frequency: &sources[1].Frequency}}
	var frames [][]byte
	for r, err := range o.Read(context.Background(), "f", bytes.NewReader(file)) {
		testkit.OK(t, err)
		frames = append(frames, slices.Clone(r.Frame))
	}
	testkit.Equal(t, frames, [][]byte{{1}})
}

// The pipe stays open, so the loop would never end if the frame were held back.
func TestAFrameIsGivenWhenAPipeFallsSilent(t *testing.T) {
	t.Parallel()
	sound := testkit.Must(radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000}).Append(nil, ax100Signal, []byte("ping")))
	const wavHeader = 44
	pipe, feed := io.Pipe()
	defer pipe.Close()
	go func() { _, _ = feed.Write(wavOf(1, sound)[wavHeader:]) }()
	o := station.Options{Undecoded: true, Recording: station.Recording{Rate: 48000}}
	for r, err := range o.Read(context.Background(), "f", pipe) {
		testkit.OK(t, err)
		testkit.Equal(t, string(r.Frame), "ping")
		break
	}
}
