package main

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"net"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/painani"
)

// A satellite answers each command on the far end of a pipe.
type satellite struct {
	downlink bytes.Buffer
	fading   *rand.Rand
}

// newSatellite starts one, and returns the radio that reaches it.
func newSatellite() io.ReadWriteCloser {
	radio, far := net.Pipe()
	s := &satellite{fading: rand.New(rand.NewPCG(1, 2))}
	go func() {
		defer far.Close()
		for commands := painani.NewScanner(far); ; {
			frame, err := commands.Next()
			if err == nil {
				err = s.answer(frame)
			}
			if err == nil {
				_, err = s.downlink.WriteTo(far)
			}
			if err != nil {
				return
			}
		}
	}()
	return radio
}

func (s *satellite) answer(frame []byte) error {
	command, err := painani.Decode(frame)
	switch command.(type) {
	case *painani.GetInstantTelemetry:
		reply := painani.InstantTelemetry{Name: satcodec.Text(painani.SatelliteName), Images: 1}
		if err = reply.BatteryVoltage.SetVolts(7.9); err == nil {
			err = s.send(reply, false)
		}
	case *painani.GetLargeImage:
		var packets []painani.ImagePacket
		packets, err = painani.SplitImage(photograph())
		for i := 0; i < len(packets) && err == nil; i++ {
			err = s.send(packets[i], s.fading.IntN(10) == 0)
		}
	}
	return err
}

func (s *satellite) send(reply satcodec.Message, faded bool) error {
	frame, err := painani.Encode(reply)
	if faded {
		frame = frame[:len(frame)/2]
	}
	s.downlink.Write(frame)
	return err
}

// photograph returns a BMP file of the Earth's limb, in grey.
func photograph() []byte {
	const width, height, pixelsAt = 752, 480, 54 + 4*256
	file := []byte("BM")
	for _, word := range []uint32{pixelsAt + width*height, 0, pixelsAt, 40, width, height, 1 | 8<<16, 0, 0, 0, 0, 0, 0} {
		file = binary.LittleEndian.AppendUint32(file, word)
	}
	for grey := range 256 {
		file = append(file, byte(grey), byte(grey), byte(grey), 0)
	}
	for y := range height { // from the bottom up
		for x := range width {
			depth := 1000*1000 - (x-width/2)*(x-width/2) - (y+700)*(y+700)
			file = append(file, byte(min(max(depth/1500, 0), 230)))
		}
	}
	return file
}
