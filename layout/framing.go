package layout

import (
	"math"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Framing describes what surrounds the content of a satellite's frames.
//
//	Sync  length  content  checksum
//
// Each part is optional. The content is a message's headers if it has any, its
// constant bytes, and its fields.
type Framing struct {
	Sync   string // constant bytes that open each frame
	Length bool   // a byte follows that counts the whole frame

	Checksum Checksum
	// CustomChecksum, if set, takes the place of Checksum.
	CustomChecksum *CustomChecksum
	// ChecksumFrom is the offset of the first byte that the checksum covers.
	ChecksumFrom int
	// ChecksumAfterAX25 says that the content starts with an AX.25 header, of any length, and
	// that ChecksumFrom counts from its end.
	ChecksumAfterAX25 bool
	// ChecksumLittleEndian sends the check word low byte first.
	ChecksumLittleEndian bool
	// ChecksumOutsidePacket says that the length of a space packet leaves the check word out, as
	// it does that of a CSP packet around it. Otherwise it counts it, as in PUS.
	ChecksumOutsidePacket bool

	// Addresses, such as "MYSAT-1>CQ", are those of the UI frame that a message is encoded
	// in if its AX.25 header was never set. With no addresses, that is an error.
	Addresses string
}

// Offset returns where the content starts in a frame.
func (f Framing) Offset() int { return len(f.Sync) + int(Bit(f.Length)) }

func (f *Framing) overhead() int { return f.Offset() + f.checksumSize() }

// Begin appends what comes before the content. Append the content to its result,
// and pass that to [Framing.End].
func (f Framing) Begin(b []byte) []byte {
	b = append(b, f.Sync...)
	if f.Length {
		b = append(b, 0)
	}
	return b
}

// End fills in the length byte and appends the checksum. b is what was passed to
// [Framing.Begin], and out is b with the frame so far. If the frame is too long for its
// length byte, End returns b and a range error.
func (f Framing) End(format satcodec.Format, b, out []byte) ([]byte, error) {
	if err := f.checkCustomChecksum(format); err != nil {
		return b, err
	}
	if size := len(out) - len(b) + f.checksumSize(); f.Length && size > math.MaxUint8 {
		return b, fault.Layer(format).Range("Length", len(f.Sync), int64(size), 0, math.MaxUint8)
	}
	return f.finish(out, len(b)), nil
}

func (f *Framing) finish(out []byte, start int) []byte {
	if f.Length {
		out[start+len(f.Sync)] = byte(len(out) - start + f.checksumSize())
	}
	sum := f.sum(out[start:])
	for i := range f.checksumSize() {
		out = append(out, byte(sum>>f.shift(i)))
	}
	return out
}

// Open checks a frame's sync bytes, length and checksum, and returns its content.
func (f Framing) Open(format satcodec.Format, frame []byte) ([]byte, error) {
	if err := f.checkCustomChecksum(format); err != nil {
		return nil, err
	}
	layer, syncSize := fault.Layer(format), len(f.Sync)
	switch {
	case len(frame) >= syncSize && string(frame[:syncSize]) != f.Sync:
		return nil, layer.Syntax("Header", 0, fault.Quote(frame[:syncSize]), strconv.Quote(f.Sync))
	case len(frame) < f.overhead():
		return nil, layer.Length("Frame", 0, len(frame), "at least "+strconv.Itoa(f.overhead()))
	case f.Length && int(frame[syncSize]) != len(frame):
		return nil, layer.Length("Length", syncSize, len(frame), strconv.Itoa(int(frame[syncSize]))+", by the length byte")
	}
	end := len(frame) - f.checksumSize()
	var found uint32
	for i, c := range frame[end:] {
		found |= uint32(c) << f.shift(i)
	}
	if want := f.sum(frame[:end]); found != want {
		return nil, layer.Checksum(f.checksumName(), end, f.checksumSize(), found, want)
	}
	return frame[f.Offset():end], nil
}

// A Body describes the content of one type of message.
type Body struct {
	Type   string
	Header int    // the size of its headers
	Prefix string // constant bytes that tell it from other types
	Size   int    // of its fields
	Rest   bool   // samples or a text of any length add to Size
}

// Record checks that some content from [Framing.Open] is that of a type of
// message, and returns the bytes of its fields.
func (f Framing) Record(format satcodec.Format, content []byte, body Body) ([]byte, error) {
	layer, size := fault.Layer(format), body.Header+len(body.Prefix)+body.Size
	if len(content) < size || len(content) > size && !body.Rest {
		want := strconv.Itoa(f.overhead() + size)
		if body.Rest {
			want = "at least " + want
		}
		return nil, layer.Length(body.Type, 0, f.overhead()+len(content), want)
	}
	content = content[body.Header:]
	for i := range len(body.Prefix) {
		if content[i] != body.Prefix[i] {
			at := f.Offset() + body.Header + i
			return nil, layer.Syntax(body.Type, at, fault.Hex(uint32(content[i]), 1), fault.Hex(uint32(body.Prefix[i]), 1))
		}
	}
	return content[len(body.Prefix):], nil
}

// Seal turns any bytes into a frame with the right sync bytes, length and checksum, for
// [satcodec.Satellite]. It pads bytes that are too few, and cuts those that are too many.
func (f Framing) Seal(frame []byte) []byte {
	frame = append(frame, make([]byte, max(f.overhead()-len(frame), 0))...)
	if f.Length {
		frame = frame[:min(len(frame), math.MaxUint8)]
	}
	copy(frame, f.Sync)
	return f.finish(frame[:len(frame)-f.checksumSize()], 0)
}
