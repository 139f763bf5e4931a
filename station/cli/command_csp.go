package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
)

func (u *uplink) runCSP(args []string) error {
	if len(args) == 0 {
		for _, s := range csp.Services() {
			fmt.Fprintf(u.j.out, "%-28s port %d\n", s, uint8(s))
		}
		return nil
	}
	packet, err := u.request(args)
	if err != nil {
		return misuse{err}
	}
	frame, err := u.codec.Append(nil, packet)
	if err != nil {
		return misuse{err}
	}
	if u.tnc == "" {
		return u.write(frame, radio.UsualSignal(satcodec.Signal{Link: ax100.Format}))
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		client := station.NewCSPClient(tnc, u.codec)
		client.Silence = u.timeout
		reply, err := client.Do(ctx, packet)
		if err == nil && reply.Service == csp.Reboot {
			u.j.note("sent; a reboot has no reply")
		} else if err == nil {
			fmt.Fprintf(u.j.out, "node %d, %v: %v\n", packet.Header.Destination, reply.Service, reply)
		}
		return err
	})
}

func (u *uplink) request(args []string) (*csp.Packet, error) {
	service, err := choose("service", args[0], csp.Services(), csp.Service.String)
	if err != nil {
		return nil, err
	}
	request := csp.Request{Service: service}
	switch {
	case u.format != "" || u.images != "":
		return nil, errors.New("-format and -images are for painani")
	case len(args) == 2 && service == csp.Ping:
		request.Echo = []byte(args[1])
	case len(args) > 1:
		return nil, errors.New("only ping takes an argument, which is the text to echo")
	}
	source, sourceErr := parseByte(u.source)
	destination, destinationErr := parseByte(u.destination)
	if sourceErr != nil || destinationErr != nil {
		return nil, errors.New("csp needs -source and -destination, each a node from 0 to 31")
	}
	packet, err := request.Packet(uint16(source), uint16(destination))
	if err == nil && u.crc {
		packet.Header.Flags |= csp.CRC
	}
	return packet, err
}
