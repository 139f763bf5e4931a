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
	if u.addresses.isRepeated() {
		u.j.note("note: csp takes only the last -source and -destination, and is not put in AX.25")
	}
	if u.tnc == "" {
		return u.write(frame, radio.UsualSignal(satcodec.Signal{Link: ax100.Format}))
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		u.warnIfShort(frame, "use a TNC that speaks CSP, or -wav")
		client := station.NewCSPClient(tnc, u.codec)
		client.Silence, client.KISSPort = u.timeout, u.kissPort
		reply, err := client.Do(ctx, packet)
		if err != nil {
			return err
		}
		if reply.Service == csp.Reboot {
			u.j.note("the TNC was given the frame; a reboot has no reply to show that it was transmitted")
			return nil
		}
		fmt.Fprintf(u.j.out, "node %d, %v: %v\n", packet.Header.Destination, reply.Service, reply)
		return nil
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
		return nil, errors.New("-format and -images are for a satellite's commands")
	case u.hasReplyFlags() || u.tc != nil || u.fillLength:
		return nil, errors.New("-tc, -fill-length, -retries, -reply and -transfer are for a satellite's commands")
	case len(args) == 2 && service == csp.Ping:
		request.Echo = []byte(args[1])
	case len(args) > 1:
		return nil, errors.New("only ping takes an argument, which is the text to echo")
	}
	nodes := u.addresses.last()
	source, sourceErr := parseNumber(nodes.source, 16)
	destination, destinationErr := parseNumber(nodes.destination, 16)
	if sourceErr != nil || destinationErr != nil {
		return nil, errors.New("csp needs -source and -destination, each a node from 0 to 31, or to 16383 with -csp-version 2")
	}
	packet, err := request.Packet(uint16(source), uint16(destination))
	if err == nil && u.crc {
		packet.Header.Flags |= csp.CRC
	}
	return packet, err
}
