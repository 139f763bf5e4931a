// Package simulated is a Painani-2 behind a KISS TNC on the loopback interface, with a
// radio link that loses, repeats and delays packets. [Scripted] is a TNC for any other satellite.
package simulated

import (
	"encoding/binary"
	"math/rand/v2"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

// A Painani says how the satellite and its link behave.
type Painani struct {
	// These are chances for each frame, in either direction. A delayed frame is overtaken by the next.
	Loss, Repeat, Delay float64
	// Airtime is how long each frame from the satellite takes.
	Airtime time.Duration
	// Late is the chance that the satellite waits for LateBy before it answers.
	Late   float64
	LateBy time.Duration
	// Seed chooses the luck of the link.
	Seed uint64
	// HangUpAfter, if set, is how many frames the TNC passes on before it closes a connection.
	HangUpAfter int
	// Answer, if set, takes the place of [Replies].
	Answer func(command satcodec.Message) []satcodec.Message
}

// Picture returns a BMP file of noise, which differs for each seed.
func Picture(width, height int, seed uint64) []byte {
	const pixelsAt = 54 + 4*256
	file := []byte("BM")
	for _, word := range []int{pixelsAt + width*height, 0, pixelsAt, 40, width, height, 1 | 8<<16, 0, 0, 0, 0, 0, 0} {
		file = binary.LittleEndian.AppendUint32(file, uint32(word))
	}
	for grey := range 256 {
		file = append(file, byte(grey), byte(grey), byte(grey), 0)
	}
	return append(file, testkit.Random(testkit.Rand(seed), width*height)...)
}

// Packets returns a picture as replies.
func Packets(bmp []byte) (replies []satcodec.Message) {
	for _, p := range testkit.Must(painani.SplitImage(bmp)) {
		replies = append(replies, p)
	}
	return replies
}

// Replies answers a command with as many frames as the data sheet says.
func Replies(command satcodec.Message) (replies []satcodec.Message) {
	switch c := command.(type) {
	case *painani.DisableBeacon:
		return []satcodec.Message{painani.Name{Name: satcodec.Text(painani.SatelliteName)}}
	case *painani.GetInstantTelemetry:
		return []satcodec.Message{painani.InstantTelemetry{BatteryVoltage: 50560}}
	case *painani.GetIntermediateTelemetry:
		for i := range 400 {
			sample := painani.IntermediateTelemetry{Charge: painani.Charge(i)}
			testkit.Must(0, sample.Date.SetTime(time.Unix(1.7e9+1200*int64(i), 0)))
			replies = append(replies, sample)
		}
	case *painani.GetNavigation:
		for i := range map[painani.NavigationSource]int{painani.Live: 3, painani.Stored: 50}[c.Source] {
			reply := new(painani.Navigation)
			reply.Samples[0].Altitude = float32(i)
			replies = append(replies, reply)
		}
	case *painani.GetOrbit:
		second := new(painani.Orbit)
		second.Samples[0].Altitude = 500
		return []satcodec.Message{painani.OrbitCount{Count: 7}, new(painani.Orbit), second}
	case *painani.GetLargeImage:
		return Packets(Picture(752, 480, uint64(c.Image)))
	case *painani.GetSmallImage:
		return Packets(Picture(188, 120, uint64(c.Image)))
	case *painani.Contact:
		return []satcodec.Message{painani.Echo{}}
	}
	return replies
}

// answer replies in AX.25 to a command that came in it.
func (p Painani) answer(frame []byte) (frames [][]byte) {
	header, err := ax25.Decode(frame)
	wrapped := err == nil
	if wrapped {
		frame = header.Info
	}
	for _, reply := range p.Answer(testkit.Must(painani.Decode(frame))) {
		frame := testkit.Must(painani.Encode(reply))
		if wrapped {
			frame = testkit.Must(ax25.Encode(ax25.NewUI(header.Source, header.Destination, frame)))
		}
		frames = append(frames, frame)
	}
	return frames
}

func (p Painani) disturb(sent [][]byte, random *rand.Rand) (frames [][]byte) {
	for _, frame := range sent {
		if random.Float64() < p.Loss {
			continue
		}
		frames = append(frames, frame)
		if n := len(frames); n > 1 && random.Float64() < p.Delay {
			frames[n-2], frames[n-1] = frames[n-1], frames[n-2]
		}
		if random.Float64() < p.Repeat {
			frames = append(frames, frame)
		}
	}
	return frames
}
