package uosat

import (
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/fault"
)

// NewAX25 returns the frame that the satellite sends a packet in, from
// UOSAT3-11 to TLM, with no information yet.
func NewAX25() *ax25.Frame {
	return ax25.NewUI(
		ax25.Address{Call: ax25.Call([]byte("TLM   "))},
		ax25.Address{Call: ax25.Call([]byte("UOSAT3")), SSID: 11}, nil)
}

// DecodeAX25 decodes the packet in an AX.25 UI frame that has no FCS. The
// addresses are not checked.
func DecodeAX25(b []byte) (*Packet, error) {
	f, err := ax25.Decode(b)
	if err != nil {
		return nil, err
	}
	if f.Type != ax25.UI {
		const addressSize = 7
		return nil, layer.Syntax("Control", addressSize*(2+len(f.Digipeaters)), f.Type.String(), "UI")
	}
	p, err := Decode(f.Info)
	return p, fault.Shift(err, len(b)-len(f.Info))
}

// EncodeAX25 encodes a packet in the frame of [NewAX25], with no FCS.
func EncodeAX25(p *Packet) ([]byte, error) {
	f := NewAX25()
	var err error
	if f.Info, err = Encode(p); err != nil {
		return nil, err
	}
	return ax25.Encode(f)
}
