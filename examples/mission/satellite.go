package main

import (
	"encoding/binary"
	"errors"
	"io"
	"log"
	"net"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/ccsds/tm"
)

// The satellite knows nothing of the database. Like flight software, it works in raw counts.
const (
	statusAPID        = 100
	setHeaterOpcode   = 2
	batteryMillivolts = 7400
	// frameSize is so small that a status packet needs two frames.
	frameSize = 16
)

type satellite struct {
	heater, target byte
	downlink       tm.Packer
}

// startSatellite returns the address of a TNC that takes one connection, and reaches a satellite.
func startSatellite() (address string, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	go func() {
		defer listener.Close()
		if err := serve(listener); !errors.Is(err, io.EOF) {
			log.Println("satellite:", err)
		}
	}()
	return listener.Addr().String(), nil
}

func serve(listener net.Listener) error {
	conn, err := listener.Accept()
	if err != nil {
		return err
	}
	defer conn.Close()
	s := satellite{downlink: tm.Packer{Spacecraft: spacecraft, Codec: tm.Codec{FECF: true, FrameSize: frameSize}}}
	uplink := kiss.NewReader(conn)
	for {
		frame, err := uplink.Next()
		if err != nil {
			return err
		}
		if err := s.obey(frame.Data); err != nil {
			return err
		}
		if err := s.sendStatus(kiss.NewWriter(conn)); err != nil {
			return err
		}
	}
}

func (s *satellite) obey(b []byte) error {
	frame, err := tc.Codec{FECF: true}.Decode(b)
	if err != nil {
		return err
	}
	command, err := ccsds.Decode(frame.Data)
	if err != nil {
		return err
	}
	if len(command.Data) == 3 && command.Data[0] == setHeaterOpcode {
		s.heater, s.target = command.Data[1], command.Data[2]
	}
	return nil
}

func (s *satellite) sendStatus(tnc *kiss.Writer) error {
	data := binary.BigEndian.AppendUint16(nil, batteryMillivolts)
	data = append(data, s.heater, s.target)
	header := ccsds.Header{APID: statusAPID, SequenceFlags: ccsds.Unsegmented}
	status, err := ccsds.Encode(&ccsds.Packet{Header: header, Data: data})
	if err != nil {
		return err
	}
	full, err := s.downlink.Pack(0, status)
	if err != nil {
		return err
	}
	rest, err := s.downlink.Flush(0)
	if err != nil {
		return err
	}
	for _, frame := range append(full, rest...) {
		if err := tnc.Write(&kiss.Frame{Data: frame}); err != nil {
			return err
		}
	}
	return nil
}
