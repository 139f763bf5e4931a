package layout

import (
	"encoding/json"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/fault"
)

// AX25Header returns the header that a message is encoded with. That is its own, which is
// in the field named. If it was never set, it is that of a UI frame with the framing's
// Addresses. On an error, the message's own is returned.
func (f Framing) AX25Header(format satcodec.Format, field string, own ax25.Frame) (ax25.Frame, error) {
	if !isUnset(&own) {
		return own, nil
	}
	layer := fault.Layer(format)
	if f.Addresses == "" {
		return own, layer.Unfit(field, f.Offset(), "an AX.25 header that was never set", "one with addresses, or Addresses in the framing")
	}
	header, err := ax25.ParseMonitor(f.Addresses + ":")
	if err != nil || len(header.Info) > 0 {
		return own, layer.Syntax("Addresses", fault.None, fault.Quote(f.Addresses), "SOURCE>DESTINATION")
	}
	return *header, nil
}

// DropInfo leaves only the header of a frame that was decoded. It then counts as set, even
// if it is blank.
func DropInfo(header *ax25.Frame) {
	if header.Info == nil {
		header.Info = []byte{}
	}
	header.Info = header.Info[:0]
}

// ax25HeaderSize returns how many bytes of a frame stand before its information. For one that
// ends within its header, that is more than it has.
func ax25HeaderSize(frame []byte) int {
	const (
		addressSize = 7
		lastAddress = 0x01 // in an address's last byte
		notI        = 0x01 // in the control byte, as the next two are
		ui          = 0x03
		pollFinal   = 0x10
	)
	end := 2 * addressSize
	for end < len(frame) && frame[end-1]&lastAddress == 0 {
		end += addressSize
	}
	if end >= len(frame) {
		return end + 1
	}
	control := frame[end]
	if hasPID := control&notI == 0 || control&^pollFinal == ui; hasPID {
		return end + 2
	}
	return end + 1
}

// isBlank reports whether a header is that of an I frame whose call signs are NULs.
func isBlank(h *ax25.Frame) bool {
	var none ax25.Address
	return h.Source == none && h.Destination == none && h.Type == ax25.I
}

// isUnset tells a header that was never set from a blank one that was decoded, and so must
// encode as it came. The Info of that one is empty, but not nil.
func isUnset(h *ax25.Frame) bool { return isBlank(h) && h.Info == nil }

// headerOf returns a message's AX.25 header and the name of that field, or nil.
func headerOf(m satcodec.Message) (header *ax25.Frame, field string) {
	message, ok := structOf(m)
	if !ok {
		return nil, ""
	}
	for i := range message.NumField() {
		f := message.Type().Field(i)
		if f.IsExported() && f.Tag.Get("header") == "ax25" {
			header, _ = message.Field(i).Addr().Interface().(*ax25.Frame)
			return header, f.Name
		}
	}
	return nil, ""
}

// withHeaders settles the AX.25 headers of new messages, so that each encodes as it is.
func (f Framing) withHeaders(messages []satcodec.Message) []satcodec.Message {
	for _, m := range messages {
		header, field := headerOf(m)
		if header == nil {
			continue
		}
		settled, err := f.AX25Header(m.Format(), field, *header)
		*header = settled
		if err != nil && f.Addresses == "" {
			DropInfo(header)
		}
	}
	return messages
}

// noteBlankHeader marks a blank AX.25 header as set if the message's JSON spells it out,
// and as never set if it does not.
func noteBlankHeader(data []byte, m satcodec.Message) {
	header, field := headerOf(m)
	if header == nil || !isBlank(header) || len(header.Info) > 0 {
		return
	}
	var members map[string]json.RawMessage
	var spelt struct{ Source json.RawMessage }
	// Both have been parsed already, and a header that is missing leaves spelt empty.
	_ = json.Unmarshal(data, &members)
	_ = json.Unmarshal(members[field], &spelt)
	header.Info = nil
	if spelt.Source != nil {
		DropInfo(header)
	}
}
