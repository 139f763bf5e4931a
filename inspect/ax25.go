package inspect

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// shortestProven is the size of the shortest space packet. Other layers need more bytes to be proven.
const shortestProven = 7

// readKISS takes a whole KISS frame, or its type byte alone.
func readKISS(b []byte) Layers {
	const frameEnd = 0xC0
	l := Layer{Name: "KISS"}
	if len(b) > 2 && b[0] == frameEnd && b[len(b)-1] == frameEnd {
		if f, err := kiss.Decode(b); err == nil && f.Command == kiss.Data {
			inner := readLink(f.Data)
			l.add("port", decimal(f.Port))
			l.Evidence = "it has delimiters and sound escapes"
			if inner.Proven() {
				l.Proven, l.Evidence = true, "its delimiters, and the layers inside"
			}
			return around(l, inner)
		}
	}
	whole := readLink(b)
	if len(b) <= shortestProven || kiss.Command(b[0]&15) != kiss.Data || whole[0].Proven {
		return whole
	}
	// One byte proves nothing, so it is shown only if that reveals a proven layer.
	inner := readLink(b[1:])
	if !inner[0].Proven {
		return whole
	}
	l.add("port", decimal(b[0]>>4))
	l.Proven, l.Evidence = true, "the layer after its type byte"
	return around(l, inner)
}

// readLink takes what a link carries. A transfer frame comes second, since other layers
// end in the same CRC.
func readLink(b []byte) Layers {
	layers := readAX25OrPacket(b)
	if len(layers) > 0 && layers[0].Proven {
		return layers
	}
	if frame := readTransfer(b); frame != nil {
		return frame
	}
	return layers
}

// readAX25OrPacket takes AX.25, or a packet with no header before it.
func readAX25OrPacket(b []byte) Layers {
	if layers := readAX25(b); layers != nil {
		return layers
	}
	if layers := readIrregular(b); layers != nil {
		return layers
	}
	return readPackets(b, true)
}

func isPrintableCall(call []byte) bool {
	return !slices.ContainsFunc(call, func(c byte) bool { return c < ' ' || c > '~' })
}

// decodeAX25 returns nil if b is no frame, with an FCS or without.
func decodeAX25(b []byte) (f *ax25.Frame, hasFCS bool) {
	if len(b) < hdlc.MinFrameSize {
		return nil, false
	}
	if found, want := checksum.TrailingX25(b); found == want {
		if f, err := (ax25.Codec{FCS: true}).Decode(b); err == nil {
			return f, true
		}
	}
	f, _ = ax25.Decode(b)
	return f, false
}

func ax25Layer(source, destination ax25.Address) Layer {
	from, to := source.String(), destination.String()
	l := Layer{Name: "AX.25", Proven: true, summary: "AX.25 from " + strconv.Quote(from) + " to " + strconv.Quote(to)}
	l.sender = from
	l.add("source", from)
	l.add("destination", to)
	return l
}

func readAX25(b []byte) Layers {
	f, hasFCS := decodeAX25(b)
	if f == nil {
		return nil
	}
	l := ax25Layer(f.Source, f.Destination)
	switch {
	case hasFCS:
		l.Evidence = "its FCS"
	case f.Source.Valid() && f.Destination.Valid():
		l.Evidence = "two valid addresses"
	case f.Type == ax25.UI && f.PID == ax25.NoLayer3:
		l.Evidence = "shifted addresses and the header of a UI frame"
	case !isPrintableCall(f.Source.Call[:]) || !isPrintableCall(f.Destination.Call[:]):
		return nil
	default:
		l.Proven, l.Evidence = false, "its addresses are not valid"
	}
	for _, d := range f.Digipeaters {
		name := d.Address.String()
		if d.Repeated {
			name += "*"
		}
		l.add("digipeater", name)
	}
	l.add("type", f.Type.String())
	if f.Type == ax25.I {
		l.add("sequence", fmt.Sprintf("sent %d, received %d", f.NS, f.NR))
	}
	protocol, info, ok := f.Protocol()
	if ok {
		l.add("protocol", fault.Hex(uint32(protocol), 1))
	}
	return around(l, readPackets(info, false))
}

// readIrregular takes the header of a UI frame that breaks the standard as some satellites
// do: its call signs are not shifted, or the wrong address is marked as the last.
func readIrregular(b []byte) Layers {
	const addressSize, headerSize = 7, 16
	if len(b) < headerSize || ax25.Type(b[2*addressSize]) != ax25.UI {
		return nil
	}
	for shift, flaw := range []string{"its call signs are not shifted", "the wrong address is marked as the last"} {
		var addresses [2]ax25.Address
		for i := range addresses {
			a := &addresses[i]
			for j := range a.Call {
				a.Call[j] = b[i*addressSize+j] >> shift
			}
			a.SSID = b[i*addressSize+len(a.Call)] >> shift & 15
		}
		destination, source := addresses[0], addresses[1]
		if !destination.Valid() || !source.Valid() {
			continue
		}
		l := ax25Layer(source, destination)
		l.Evidence = "two valid addresses, though " + flaw
		l.add("type", ax25.UI.String())
		return around(l, readPackets(b[headerSize:], false))
	}
	return nil
}
