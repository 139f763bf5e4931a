package station

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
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

// read returns the message in a frame. If the frame is not the satellite's to us, it says what it
// is instead, in words that follow "it was". Our own frame gives neither, and nor does an empty one.
func (r *replyReader) read(frame []byte) (_ satcodec.Message, instead string) {
	if instead, isOthers := r.othersFrame(frame); isOthers {
		return nil, instead
	}
	var damage, failure error
	for _, payload := range r.payloads(frame) {
		m, err := r.decode(payload)
		if err == nil {
			instead = r.objection(m)
		}
		if err == nil && instead == "" {
			return m, ""
		}
		if damage == nil && err != nil && r.satellite.Resembles(payload) {
			damage = err
		}
		// A checksum fails wherever the wrong layers were taken off, so it tells the least.
		if err != nil && (failure == nil || errors.Is(failure, satcodec.ErrChecksum)) {
			failure = err
		}
	}
	if damage != nil {
		r.damage = damage
	}
	switch {
	case len(frame) == 0 || bytes.Equal(frame, r.frame):
		return nil, ""
	case instead != "":
		return nil, instead
	}
	return nil, cmp.Or(r.otherNodes(frame), unreadable(cmp.Or(damage, failure)))
}

func unreadable(err error) string { return "unreadable (" + err.Error() + ")" }

// othersFrame reports whether a frame is AX.25 from another station, or from us, and names the former.
func (r *replyReader) othersFrame(frame []byte) (from string, isOthers bool) {
	f, err := ax25.Decode(frame)
	switch {
	case err != nil:
		return "", false
	case exchange.IsOurs(f, r.sent.AX25):
		return "", true
	case r.isOthers(f):
		return "from the call sign " + f.Source.String(), true
	}
	return "", false
}

// otherNodes names the nodes of a frame that would be a message, if its CSP packet came back to us.
func (r *replyReader) otherNodes(frame []byte) string {
	if r.sent.CSP == nil {
		return ""
	}
	packet, err := r.cspCodec.Decode(withoutAX25(frame))
	if err != nil || r.comesBack(packet.Header) {
		return ""
	}
	if _, err := r.decode(packet.Data); err != nil {
		return ""
	}
	return betweenNodes(packet.Header)
}

func betweenNodes(h csp.Header) string {
	return fmt.Sprintf("from CSP node %d to node %d", h.Source, h.Destination)
}

// payloads returns what may be the message in a frame, the innermost first. The outer ones serve
// messages that include their headers, and bare ones that only look as if they had some.
func (r *replyReader) payloads(frame []byte) (payloads [][]byte) {
	if len(frame) == 0 {
		return nil
	}
	payloads = append(payloads, frame)
	f, err := ax25.Decode(frame)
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

// withoutAX25 takes any AX.25 header off a frame.
func withoutAX25(frame []byte) []byte {
	f, err := ax25.Decode(frame)
	if err == nil && hasCallSigns(f) {
		return f.Info
	}
	return frame
}

func hasCallSigns(f *ax25.Frame) bool { return f.Source.Valid() && f.Destination.Valid() }

// isOthers reports whether an AX.25 frame is known to be another station's.
func (r *replyReader) isOthers(f *ax25.Frame) bool {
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

// objection says why a message is not the satellite's to us, if it is not.
func (r *replyReader) objection(m satcodec.Message) string {
	if variant.IsNil(m) || r.satellite.Plausible != nil && !r.satellite.Plausible(m) {
		return "no plausible message"
	}
	_, own := layout.OwnHeaders(m)
	nodesAreSet := r.sent.CSP != nil && r.sent.CSP.Source != r.sent.CSP.Destination
	if own.CSP != nil && nodesAreSet && !r.comesBack(*own.CSP) {
		return betweenNodes(*own.CSP)
	}
	return ""
}
