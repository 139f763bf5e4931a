package csp

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Service is one that every libcsp node offers. Its value is its port.
type Service uint8

// The services.
const (
	Ping        Service = 1 // echoes its data
	FreeMemory  Service = 3 // in bytes
	Reboot      Service = 4 // does not answer
	FreeBuffers Service = 5
	Uptime      Service = 6 // in seconds
)

var serviceNames = [...]string{Ping: "ping", FreeMemory: "memfree", Reboot: "reboot", FreeBuffers: "buffers", Uptime: "uptime"}

// Services returns all the services.
func Services() []Service { return []Service{Ping, Uptime, FreeMemory, FreeBuffers, Reboot} }

// String returns the service's name, or else its port.
func (s Service) String() string {
	if slices.Contains(Services(), s) {
		return serviceNames[s]
	}
	return "port " + strconv.Itoa(int(s))
}

const (
	rebootWord = "\x80\x07\x80\x07"
	countSize  = 4
	// A request has normal priority, and comes from a port above the services'.
	requestPriority, requestPort = 2, 32
)

// A Request asks a node for a service.
type Request struct {
	Service Service
	Echo    []byte // the data of a Ping
}

// Packet returns the request as a packet from one node to another. Its flags are
// clear, and may be set before it is encoded.
func (r Request) Packet(source, destination uint16) (*Packet, error) {
	if !slices.Contains(Services(), r.Service) {
		return nil, layer.Unfit("Service", fault.None, r.Service.String(), fmt.Sprintf("one of %v", Services()))
	}
	if r.Service != Ping && len(r.Echo) > 0 {
		return nil, layer.Unfit("Echo", fault.None, fault.Bytes(len(r.Echo)), "none, except in a ping")
	}
	p := &Packet{Data: bytes.Clone(r.Echo)}
	p.Header = Header{Priority: requestPriority, Source: source, Destination: destination, SourcePort: requestPort, DestinationPort: uint8(r.Service)}
	if r.Service == Reboot {
		p.Data = []byte(rebootWord)
	}
	return p, nil
}

// DecodeRequest returns the request that a packet makes.
func DecodeRequest(p *Packet) (Request, error) {
	r := Request{Service: Service(p.Header.DestinationPort)}
	switch {
	case !slices.Contains(Services(), r.Service):
		return Request{}, layer.New(satcodec.ErrUnknown, "DestinationPort", fault.None, r.Service.String(), "that of a service")
	case r.Service == Ping:
		r.Echo = bytes.Clone(p.Data)
	case r.Service == Reboot && string(p.Data) != rebootWord:
		return Request{}, layer.Syntax("Data", fault.None, fault.Quote(p.Data), "the word 0x80078007")
	}
	return r, nil
}

// A Reply is a node's answer to a [Request].
type Reply struct {
	Service Service
	Echo    []byte // of a Ping
	Count   uint32 // of the other services: bytes, buffers or seconds
}

// String gives the answer in words.
func (r Reply) String() string {
	switch r.Service {
	case FreeMemory:
		return fmt.Sprint(r.Count, " bytes free")
	case FreeBuffers:
		return fmt.Sprint(r.Count, " buffers free")
	case Uptime:
		return fmt.Sprint("up for ", time.Duration(r.Count)*time.Second)
	}
	return "echo of " + fault.Bytes(len(r.Echo))
}

// answering returns the header of the reply to a request.
func answering(request Header) Header {
	h := request
	h.Source, h.SourcePort = request.Destination, request.DestinationPort
	h.Destination, h.DestinationPort = request.Source, request.SourcePort
	return h
}

// Packet returns the reply as the packet that answers a request.
func (r Reply) Packet(request *Packet) (*Packet, error) {
	if Service(request.Header.DestinationPort) != r.Service || r.Service == Reboot {
		return nil, layer.Unfit("Service", fault.None, r.Service.String(), "that of the request, and one that answers")
	}
	p := &Packet{Header: answering(request.Header), Data: bytes.Clone(r.Echo)}
	if r.Service != Ping {
		p.Data = binary.BigEndian.AppendUint32(nil, r.Count)
	}
	return p, nil
}

// DecodeReply reads the answer to a request. A packet between other nodes or ports
// is an [satcodec.ErrUnknown] error.
func DecodeReply(request, reply *Packet) (Reply, error) {
	asked, err := DecodeRequest(request)
	if err != nil {
		return Reply{}, err
	}
	want, found := answering(request.Header), reply.Header
	want.Priority, want.Flags = found.Priority, found.Flags
	r := Reply{Service: asked.Service}
	switch {
	case found != want || r.Service == Reboot:
		from := fmt.Sprintf("a packet from node %d, port %d", found.Source, found.SourcePort)
		return Reply{}, layer.New(satcodec.ErrUnknown, "Header", 0, from, "the answer to "+r.Service.String())
	case r.Service == Ping && !bytes.Equal(reply.Data, asked.Echo):
		return Reply{}, layer.New(satcodec.ErrChecksum, "Echo", fault.None, fault.Quote(reply.Data), fault.Quote(asked.Echo))
	case r.Service == Ping:
		r.Echo = asked.Echo
	case len(reply.Data) != countSize:
		return Reply{}, layer.Short("Data", reply.Data, 0, countSize)
	default:
		r.Count = binary.BigEndian.Uint32(reply.Data)
	}
	return r, nil
}
