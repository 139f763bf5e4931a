package station

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/variant"
	"github.com/satcodec/satcodec/layout"
)

// A replyReader finds a satellite's messages in the frames that follow a command.
type replyReader struct {
	satellite *satcodec.Satellite
	command   satcodec.Command
	frame     []byte         // the command's
	sent      layout.Headers // of that frame
	cspCodec  csp.Codec

	anyCallSign bool

	damage error // the last fault of a frame that seemed to be the satellite's
}

// read returns the message in a frame, or nil if the frame is not the satellite's to us.
func (r *replyReader) read(frame []byte) satcodec.Message {
	var damage error
	for _, payload := range r.payloads(frame) {
		m, err := r.decode(payload)
		if err == nil && r.accepts(m) {
			return m
		}
		if damage == nil && err != nil && r.satellite.Resembles(payload) {
			damage = err
		}
	}
	if damage != nil {
		r.damage = damage
	}
	return nil
}

// payloads returns what may be the message in a frame, the innermost first. The outer ones serve
// messages that include their headers, and bare ones that only look as if they had some.
func (r *replyReader) payloads(frame []byte) (payloads [][]byte) {
	if len(frame) == 0 {
		return nil
	}
	payloads = append(payloads, frame)
	f, err := ax25.Decode(frame)
	if err == nil && r.isOthers(f) {
		return nil
	}
	// Some satellites spell their call signs wrongly, so a checksum will do in their place.
	if err == nil && (hasCallSigns(f) || r.satellite.Checksummed) {
		payloads = append(payloads, f.Info)
	}
	for _, outer := range slices.Clone(payloads) {
		packet, err := r.cspCodec.Decode(outer)
		if err == nil && r.sent.CSP != nil && r.comesBack(packet.Header) {
			payloads = append(payloads, packet.Data)
		}
	}
	slices.Reverse(payloads)
	return payloads
}

// transferFrame takes any AX.25 header off a transfer frame.
func (r *replyReader) transferFrame(frame []byte) (inner []byte, isOthers bool) {
	f, err := ax25.Decode(frame)
	if err == nil && hasCallSigns(f) {
		return f.Info, r.isOthers(f)
	}
	return frame, bytes.Equal(frame, r.frame)
}

func hasCallSigns(f *ax25.Frame) bool { return f.Source.Valid() && f.Destination.Valid() }

// isOthers reports whether an AX.25 frame is our own, or is known to be another station's.
func (r *replyReader) isOthers(f *ax25.Frame) bool {
	if exchange.IsOurs(f, r.sent.AX25) {
		return true
	}
	if !hasCallSigns(f) {
		return false
	}
	source := f.Source.String()
	wasCalled := r.sent.AX25 != nil && f.Source.Call == r.sent.AX25.Destination.Call
	if wasCalled || source == r.satellite.CallSign || slices.Contains(r.satellite.OtherCallSigns, source) {
		return false
	}
	return r.satellite.CallSign != "" || r.calledOneStation()
}

// calledOneStation reports whether the command's destination says who will answer.
func (r *replyReader) calledOneStation() bool {
	if r.anyCallSign || r.sent.AX25 == nil || !r.sent.AX25.Destination.Valid() {
		return false
	}
	generalCalls := []string{"CQ", "QST", "ALL"}
	return !slices.Contains(generalCalls, r.sent.AX25.Destination.Call.String())
}

// comesBack reports whether a CSP packet goes from the command's destination to its source.
func (r *replyReader) comesBack(h csp.Header) bool {
	return h.Source == r.sent.CSP.Destination && h.Destination == r.sent.CSP.Source
}

func (r *replyReader) decode(payload []byte) (satcodec.Message, error) {
	if r.command.DecodeReply != nil {
		if m, err := r.command.DecodeReply(payload); err == nil {
			return m, nil
		}
	}
	return r.satellite.Decode(payload)
}

func (r *replyReader) accepts(m satcodec.Message) bool {
	if variant.IsNil(m) || r.satellite.Plausible != nil && !r.satellite.Plausible(m) {
		return false
	}
	_, own := layout.OwnHeaders(m)
	nodesAreSet := r.sent.CSP != nil && r.sent.CSP.Source != r.sent.CSP.Destination
	return own.CSP == nil || !nodesAreSet || r.comesBack(*own.CSP)
}
