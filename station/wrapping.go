package station

import (
	"bytes"
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/variant"
	"github.com/satcodec/satcodec/layout"
)

// A Wrapping is the layers that a command goes up in, from the inside out. Each is optional, and
// the zero Wrapping leaves a command bare.
//
// A message that has an AX.25 or a CSP header of its own gets no second one. The wrapping's
// takes the place of its own. AX.25 is the outermost layer, so a message with that header takes
// no other layer.
type Wrapping struct {
	// FillLength fills in the length of a space packet whose command has LacksLength.
	FillLength bool

	CSP      *csp.Header
	CSPCodec csp.Codec

	// TC is a frame with no data. Keeping up COP-1 is left to the caller, so its header usually
	// has the flag Bypass.
	TC      *tc.Frame
	TCCodec tc.Codec
	CLTU    *tc.CLTU

	// AX25 is a frame with no information, such as [ax25.NewUI] makes.
	AX25 *ax25.Frame

	// KISSPort is the port of a TNC that a [Client] sends on, from 0 to 15.
	KISSPort uint8
}

// Wrap returns the frame for a command's message, without KISS.
func (w Wrapping) Wrap(command satcodec.Command, m satcodec.Message) ([]byte, error) {
	frame, _, err := w.wrap(command, m)
	return frame, err
}

// wrap also returns the headers that the frame has, whether they are the message's or the wrapping's.
func (w Wrapping) wrap(command satcodec.Command, m satcodec.Message) ([]byte, layout.Headers, error) {
	if variant.IsNil(m) {
		return nil, layout.Headers{}, layer.Unfit("Message", fault.None, "nil", "a command's message")
	}
	m, own := layout.OwnHeaders(m)
	sent, err := w.moveInto(own)
	if err != nil {
		return nil, sent, err
	}
	frame, err := m.AppendBinary(nil)
	if err == nil && w.FillLength && command.LacksLength {
		frame, err = withPacketLength(frame)
	}
	if err == nil {
		frame, err = w.addLayers(frame)
	}
	return frame, sent, err
}

// moveInto moves the wrapping's headers into those that a message has of its own, and returns
// the headers that will be sent.
func (w *Wrapping) moveInto(own layout.Headers) (sent layout.Headers, err error) {
	sent = layout.Headers{AX25: w.AX25, CSP: w.CSP}
	if own.AX25 != nil {
		if w.AX25 != nil {
			*own.AX25 = *w.AX25
		}
		sent.AX25, w.AX25 = own.AX25, nil
	}
	if own.CSP != nil {
		if w.CSPCodec.KISS || w.CSPCodec.Key != nil {
			return sent, layer.Unfit("CSPCodec", fault.None, "a KISS CRC or an HMAC", "neither, since the command is a whole CSP packet already")
		}
		if w.CSP != nil {
			*own.CSP = *w.CSP
		}
		sent.CSP, w.CSP = own.CSP, nil
	}
	if own.AX25 != nil && (w.CSP != nil || w.TC != nil || w.CLTU != nil) {
		return sent, layer.Unfit("Wrapping", fault.None, "CSP, a TC frame or a CLTU around AX.25", "none of them, since the command is a whole AX.25 frame already")
	}
	return sent, nil
}

func withPacketLength(packet []byte) ([]byte, error) {
	const lengthOffset = 4
	if _, _, err := ccsds.DecodeHeader(packet); err != nil {
		return nil, err
	}
	size := len(packet) - ccsds.HeaderSize
	if size < 1 || size > ccsds.MaxData {
		return nil, layer.Unfit("FillLength", ccsds.HeaderSize, "a packet with "+fault.Bytes(size)+" of data", "1 to 65536")
	}
	filled := bytes.Clone(packet)
	binary.BigEndian.PutUint16(filled[lengthOffset:], uint16(size-1))
	return filled, nil
}

func (w Wrapping) addLayers(frame []byte) (_ []byte, err error) {
	if w.CSP != nil {
		frame, err = w.CSPCodec.Append(nil, &csp.Packet{Header: *w.CSP, Data: frame})
	}
	if err == nil && w.TC != nil {
		transfer := *w.TC
		transfer.Data = frame
		frame, err = w.TCCodec.Encode(&transfer)
	}
	if err == nil && w.CLTU != nil {
		frame, err = w.CLTU.Encode(frame)
	}
	if err == nil && w.AX25 != nil {
		outer := *w.AX25
		outer.Info = frame
		frame, err = ax25.Encode(&outer)
	}
	return frame, err
}
