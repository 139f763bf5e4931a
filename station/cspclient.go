package station

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/exchange"
)

// A CSPClient asks CSP nodes for their services. It is for one goroutine at a time. A read of
// the TNC may outlast a call, until the TNC is closed.
type CSPClient struct {
	// Silence is how long to wait for a reply. Zero means 10 seconds.
	Silence time.Duration

	link  *exchange.Link
	codec csp.Codec
}

// NewCSPClient returns a CSPClient of a KISS TNC.
func NewCSPClient(tnc io.ReadWriter, codec csp.Codec) *CSPClient {
	return &CSPClient{link: exchange.KISS(tnc), codec: codec}
}

// Do sends a packet that [csp.Request.Packet] made, and returns its reply. Other traffic
// is passed over. A reboot has no reply, so Do returns as soon as it is sent.
func (c *CSPClient) Do(ctx context.Context, request *csp.Packet) (csp.Reply, error) {
	asked, err := csp.DecodeRequest(request)
	if err != nil {
		return csp.Reply{}, err
	}
	frame, err := c.codec.Append(nil, request)
	if err != nil {
		return csp.Reply{}, err
	}
	if err := c.link.Send(ctx, frame); err != nil || asked.Service == csp.Reboot {
		return csp.Reply{Service: asked.Service}, err
	}
	deadline := time.Now().Add(cmp.Or(c.Silence, exchange.DefaultSilence))
	stray := ""
	for {
		frame, err := c.link.Receive(ctx, deadline)
		if err != nil {
			return csp.Reply{}, fmt.Errorf("csp: %v: no answer%s; %w", asked.Service, stray, err)
		}
		reply, err := c.decodeReply(request, frame)
		if err == nil {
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
