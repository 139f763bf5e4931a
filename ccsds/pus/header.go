package pus

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/internal/fault"
)

// A Header is a secondary header, up to its time. Which fields are sent, and in
// how many bits, depends on the edition and the direction; the others are zero.
//
//	             Version  Status  Service  Subtype  Counter  Process  time
//	telemetry A  4        4       8        8        0 or 8   0 to 16  any
//	telemetry C  4        4       8        8        16       16       any
//	command A    4        4       8        8                 0 to 16
//	command C    4        4       8        8                 16
type Header struct {
	// Version is 1 in edition A, where it includes the bit before it, and 2 in
	// edition C. Missions differ, so it is kept and not checked.
	Version uint8
	// Status is the time reference status of telemetry, which is spare in
	// edition A, or the acknowledgement flags of a command.
	Status  uint8
	Service uint8
	Subtype uint8
	Counter uint16 // counts the messages of this type
	Process uint16 // the destination of telemetry, or the source of a command
}

// The acknowledgements that a command can ask for, in [Header.Status].
const (
	AckAcceptance = 1 << iota
	AckStart
	AckProgress
	AckCompletion
)

const fixedHeaderSize = 3

func (c Codec) sizes(telecommand bool) (counter, process int, err error) {
	counter, process = 2, 2
	if c.Edition == EditionA {
		counter, process = c.CounterSize, c.ProcessSize
	}
	if telecommand {
		counter = 0
	}
	if c.Edition == EditionC && c.Check <= ISO && c.TimeSize >= 0 {
		return counter, process, nil
	}
	return counter, process, layer.Check(
		fault.Limit{Field: "Edition", Offset: fault.None, Value: int64(c.Edition), Max: int64(EditionA)},
		fault.Limit{Field: "Check", Offset: fault.None, Value: int64(c.Check), Max: int64(ISO)},
		fault.Limit{Field: "CounterSize", Offset: fault.None, Value: int64(c.CounterSize), Max: 1},
		fault.Limit{Field: "ProcessSize", Offset: fault.None, Value: int64(c.ProcessSize), Max: 2},
		fault.Limit{Field: "TimeSize", Offset: fault.None, Value: int64(c.TimeSize), Max: 1 << 16},
	)
}

// DecodeHeader decodes the secondary header at the start of b, and returns its
// size without the time.
func (c Codec) DecodeHeader(b []byte, telecommand bool) (h Header, size int, err error) {
	counter, process, err := c.sizes(telecommand)
	if err != nil {
		return Header{}, 0, err
	}
	if size = fixedHeaderSize + counter + process; len(b) < size {
		return Header{}, 0, layer.Short("Header", b, 0, size)
	}
	return Header{
		Version: b[0] >> 4, Status: b[0] & 15, Service: b[1], Subtype: b[2],
		Counter: word(b[fixedHeaderSize:], counter), Process: word(b[fixedHeaderSize+counter:], process),
	}, size, nil
}

// AppendHeader appends a secondary header, without the time.
func (c Codec) AppendHeader(b []byte, h Header, telecommand bool) ([]byte, error) {
	counter, process, err := c.sizes(telecommand)
	if err != nil {
		return b, err
	}
	if err := layer.Check(
		fault.Limit{Field: "Version", Value: int64(h.Version), Max: 15},
		fault.Limit{Field: "Status", Value: int64(h.Status), Max: 15},
		fault.Limit{Field: "Counter", Offset: fixedHeaderSize, Value: int64(h.Counter), Max: 1<<(8*counter) - 1},
		fault.Limit{Field: "Process", Offset: fixedHeaderSize + counter, Value: int64(h.Process), Max: 1<<(8*process) - 1},
	); err != nil {
		return b, err
	}
	b = append(b, h.Version<<4|h.Status, h.Service, h.Subtype)
	return appendWord(appendWord(b, h.Counter, counter), h.Process, process), nil
}

func word(b []byte, size int) uint16 {
	switch size {
	case 1:
		return uint16(b[0])
	case 2:
		return binary.BigEndian.Uint16(b)
	}
	return 0
}

func appendWord(b []byte, w uint16, size int) []byte {
	switch size {
	case 1:
		return append(b, byte(w))
	case 2:
		return binary.BigEndian.AppendUint16(b, w)
	}
	return b
}
