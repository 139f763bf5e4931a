package station

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/exchange"
)

// A CSPClient asks CSP nodes for their services. It is for one goroutine at a time. A read of
// the TNC may outlast a call, until the TNC is closed.
type CSPClient struct {
	// Silence is how long to wait for a reply. Zero means 10 seconds.
	Silence time.Duration
	// KISSPort is the port of the TNC that requests are sent on.
	KISSPort uint8

	link  *exchange.Link
	codec csp.Codec
}

// NewCSPClient returns a CSPClient of a KISS TNC.
func NewCSPClient(tnc io.ReadWriter, codec csp.Codec) *CSPClient {
	return &CSPClient{link: exchange.KISS(tnc), codec: codec}
}

// Do sends a packet that [csp.Request.Packet] made, and returns its reply. Other traffic
// is passed over, and so is what came before the request was sent. A reboot has no reply,
// so Do returns as soon as the TNC has it.
func (c *CSPClient) Do(ctx context.Context, request *csp.Packet) (csp.Reply, error) {
	asked, err := csp.DecodeRequest(request)
	if err != nil {
		return csp.Reply{}, err
	}
	frame, err := c.codec.Append(nil, request)
	if err != nil {
		return csp.Reply{}, err
	}
	c.link.Port = c.KISSPort
	if asked.Service == csp.Reboot {
		return csp.Reply{Service: asked.Service}, c.link.Send(ctx, frame)
	}
	silence := cmp.Or(c.Silence, exchange.DefaultSilence)
	isReply := func(frame []byte) bool { return c.comesFromService(request, frame) }
	err = c.link.Ask(ctx, exchange.Request{Frame: frame, Silence: silence, IsReply: isReply})
	if err != nil {
		return csp.Reply{Service: asked.Service}, fmt.Errorf("csp: %v: %w", asked.Service, err)
	}
	deadline := time.Now().Add(silence)
	stray := ""
	for {
		frame, err := c.link.Receive(ctx, deadline)
		if err != nil {
			return csp.Reply{}, fmt.Errorf("csp: %v: no answer%s; %w", asked.Service, stray, err)
		}
		reply, err := c.decodeReply(request, frame)
		if err == nil {
			c.link.Answered()
			return reply, nil
		}
		stray = " (another frame came: " + err.Error() + ")"
	}
}

func (c *CSPClient) decodeReply(request *csp.Packet, frame []byte) (csp.Reply, error) {
	packet, err := c.codec.Decode(frame)
	if err != nil {
		return csp.Reply{}, err
	}
	return csp.DecodeReply(request, packet)
}

// comesFromService reports whether a frame may answer this request, or another from its sender.
func (c *CSPClient) comesFromService(request *csp.Packet, frame []byte) bool {
	packet, err := c.codec.Decode(frame)
	if err != nil {
		return false
	}
	isForUs := packet.Header.Destination == request.Header.Source
	return isForUs && slices.Contains(csp.Services(), csp.Service(packet.Header.SourcePort))
}
