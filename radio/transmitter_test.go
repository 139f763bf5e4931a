package radio_test

import (
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
)

// secondsOnAir is the length of a transmission, without the pauses around it.
func secondsOnAir(c radio.TransmitterConfig, s satcodec.Signal, size int) float64 {
	const pauses = 0.2
	c.Rate = 48000
	samples := testkit.Must(radio.NewTransmitter(c).Append(nil, s, make([]byte, size)))
	return float64(len(samples))/float64(c.Rate) - pauses
}

func TestLeadAndTail(t *testing.T) {
	for _, link := range []satcodec.Format{"g3ruh", "ax100"} {
		t.Run(string(link), func(t *testing.T) {
			s := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: link}
			usual := secondsOnAir(radio.TransmitterConfig{}, s, 223)
			const usualLead, usualTail = 0.1, 64.0 / 9600
			testkit.Near(t, secondsOnAir(radio.TransmitterConfig{Lead: 300 * time.Millisecond}, s, 223), usual-usualLead+0.3, 0.002)
			testkit.Near(t, secondsOnAir(radio.TransmitterConfig{Tail: time.Second}, s, 223), usual-usualTail+1, 0.002)
			for _, c := range []radio.TransmitterConfig{{Rate: 48000, Lead: -1}, {Rate: 48000, Tail: time.Hour}} {
				testkit.Fails(t, testkit.Err(radio.NewTransmitter(c).Append(nil, s, make([]byte, 20))), satcodec.ErrRange, "10s")
			}
		})
	}
}

// gr-satellites collects 258 bytes after the marker before it looks at a frame.
func TestAShortAX100FrameIsFollowedByFiller(t *testing.T) {
	const lead, markerAndBody = 0.1, (4 + 258) * 8.0 / 9600
	s := satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax100"}
	testkit.AtLeast(t, secondsOnAir(radio.TransmitterConfig{}, s, 4), lead+markerAndBody)
}
