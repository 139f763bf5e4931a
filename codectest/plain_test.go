package codectest_test

import (
	"bytes"
	"errors"
	"slices"

	"github.com/satcodec/satcodec/ccsds/tc"
	"github.com/satcodec/satcodec/codectest"
)

// These decoders are written from the formats' tables, and call nothing of the library's.
// Each can have one fault, which is named by its field bug.

// A bitReader takes fields from the start of some bytes.
type bitReader struct {
	b      []byte
	at     int
	values codectest.Values
}

func (r *bitReader) take(bits int) (n int) {
	for range bits {
		n = n<<1 | int(r.b[r.at/8]>>(7-r.at%8)&1)
		r.at++
	}
	return n
}

func (r *bitReader) give(name string, bits int) int {
	n := r.take(bits)
	r.values[name] = codectest.Number(n)
	return n
}

func giveOCF(values codectest.Values, ocf []byte, bug string) {
	values["ocf"] = codectest.Bytes(ocf)
	r := bitReader{b: ocf, values: values}
	if r.take(1) == 1 && bug != "takes any OCF for a CLCW" {
		return
	}
	r.take(2)
	r.give("clcw.status", 3)
	r.give("clcw.cop", 2)
	r.give("clcw.channel", 6)
	r.take(2)
	flags := []string{"no_rf", "no_bit_lock", "lockout", "wait", "retransmit"}
	if bug == "swaps two flags" {
		flags[2], flags[3] = flags[3], flags[2]
	}
	for _, flag := range flags {
		r.give("clcw."+flag, 1)
	}
	r.give("clcw.farm_b", 2)
	r.take(1)
	r.give("clcw.report", 8)
}

// plainEnd is how a frame ends.
type plainEnd struct {
	size int
	fecf bool
	bug  string
}

// body returns a frame without its FECF, if that has at least so many bytes.
func (e plainEnd) body(b []byte, least int) ([]byte, error) {
	if e.size != 0 && len(b) != e.size && e.bug != "ignores the size" {
		return nil, errors.New("wrong size")
	}
	if e.fecf {
		if len(b) < 2 || ccittRemainder(b) != 0 && e.bug != "ignores the FECF" {
			return nil, errors.New("wrong FECF")
		}
		b = b[:len(b)-2]
	}
	if len(b) < least {
		return nil, errors.New("too short")
	}
	return b, nil
}

var errVersion = errors.New("wrong version")

type plainTM plainEnd

func (d plainTM) decode(frame []byte) (codectest.Values, error) {
	b, err := plainEnd(d).body(frame, 6)
	if err != nil {
		return nil, err
	}
	r := bitReader{b: b, values: codectest.Values{}}
	if r.take(2) != 0 && d.bug != "ignores the version" {
		return nil, errVersion
	}
	r.give("spacecraft", 10)
	r.give("channel", 3)
	end := len(b) - 4*r.take(1)
	r.give("master_count", 8)
	r.give("count", 8)
	hasSecondary := r.give("secondary_header", 1) == 1
	r.give("sync", 1)
	r.give("packet_order", 1)
	r.give("segment_length", 2)
	pointer := r.give("first_header", 11)
	if d.bug == "has a pointer of 10 bits" {
		r.values["first_header"] = codectest.Number(pointer % 1024)
	}
	start := 6
	if hasSecondary {
		if len(b) == 6 || r.take(2) != 0 {
			return nil, errors.New("no secondary header")
		}
		start += 1 + r.take(6)
	}
	if start > end && d.bug != "trusts the lengths" {
		return nil, errors.New("too short")
	}
	if hasSecondary {
		r.values["secondary"] = codectest.Bytes(b[7:start])
	}
	if d.bug == "leaves the secondary header in the data" {
		start = 6
	}
	r.values["data"] = codectest.Bytes(b[start:end])
	if end < len(b) {
		giveOCF(r.values, b[end:], d.bug)
	}
	return r.values, nil
}

type plainAOS struct {
	plainEnd
	ocf, headerCheck bool
	insert           int
}

// times multiplies in the field of x⁴+x+1.
func times(a, b byte) (product byte) {
	for ; b != 0; b >>= 1 {
		product ^= a * (b & 1)
		a = a<<1 ^ a>>3*0b10011
	}
	return product
}

// hasValidHeaderCheck divides the ten nibbles by the generator.
func hasValidHeaderCheck(b []byte) bool {
	var word []byte
	for _, at := range []int{0, 1, 5, 6, 7} {
		word = append(word, b[at]>>4, b[at]&15)
	}
	for i := range 6 {
		factor := word[i]
		for j, coefficient := range []byte{1, 8, 2, 8, 1} {
			word[i+j] ^= times(factor, coefficient)
		}
	}
	return slices.Max(word) == 0
}

func (d plainAOS) decode(frame []byte) (codectest.Values, error) {
	insertAt, ocfSize := 6, 0
	if d.headerCheck {
		insertAt = 8
	}
	if d.ocf {
		ocfSize = 4
	}
	start := insertAt + d.insert
	b, err := d.body(frame, start+ocfSize)
	if err != nil {
		return nil, err
	}
	if d.headerCheck && !hasValidHeaderCheck(b) && d.bug != "ignores the header check" {
		return nil, errors.New("wrong header check")
	}
	r := bitReader{b: b, values: codectest.Values{}}
	if r.take(2) != 1 && d.bug != "ignores the version" {
		return nil, errVersion
	}
	r.give("spacecraft", 8)
	r.give("channel", 6)
	count := r.give("count", 24)
	if d.bug == "has a count of 16 bits" {
		r.values["count"] = codectest.Number(count % 65536)
	}
	r.give("replay", 1)
	r.give("cycle_used", 1)
	r.take(2)
	r.give("cycle", 4)
	if d.insert > 0 {
		r.values["insert"] = codectest.Bytes(b[insertAt:start])
	}
	end := len(b) - ocfSize
	r.values["data"] = codectest.Bytes(b[start:end])
	if end-start >= 2 {
		r.at = 8*start + 5
		r.give("first_header", 11)
		r.values["packet_zone"] = codectest.Bytes(b[start+2 : end])
	}
	if d.ocf {
		giveOCF(r.values, b[end:], d.bug)
	}
	return r.values, nil
}

type plainTC struct {
	plainEnd
	segments bool
}

func (d plainTC) decode(frame []byte) (codectest.Values, error) {
	b, err := d.body(frame, 5)
	if err != nil {
		return nil, err
	}
	r := bitReader{b: b, values: codectest.Values{}}
	if r.take(2) != 0 && d.bug != "ignores the version" {
		return nil, errVersion
	}
	r.give("bypass", 1)
	isData := r.give("control", 1) == 0
	r.take(2)
	r.give("spacecraft", 10)
	r.give("channel", 6)
	length := r.take(10)
	if d.bug == "has a length of 8 bits" {
		length %= 256
	}
	if length+1 != len(frame) {
		return nil, errors.New("wrong length")
	}
	r.give("sequence", 8)
	if d.segments && (isData || d.bug == "gives control frames a segment header") {
		if len(b) == 5 && d.bug != "trusts the lengths" {
			return nil, errors.New("no segment header")
		}
		r.give("flags", 2)
		r.give("map", 6)
	}
	r.values["data"] = codectest.Bytes(b[r.at/8:])
	return r.values, nil
}

type plainCLTU struct {
	randomized, corrects bool
	bug                  string
}

// isCodeWord divides a block's first 63 bits, with the check bits inverted, by x⁷+x⁶+x²+1.
func isCodeWord(block []byte) bool {
	r := bitReader{b: append(bytes.Clone(block[:7]), ^block[7])}
	remainder := 0
	for range 63 {
		remainder = remainder<<1 | r.take(1)
		remainder ^= remainder >> 7 * 0b11000101
	}
	return remainder == 0
}

// checked returns a block's data, or nil.
func (d plainCLTU) checked(block []byte) []byte {
	if isCodeWord(block) || d.bug == "ignores the code" || d.bug == "checks only the FECF" {
		return block[:7]
	}
	for bit := 0; bit < 63 && d.corrects; bit++ {
		tried := bytes.Clone(block)
		tried[bit/8] ^= 0x80 >> (bit % 8)
		if isCodeWord(tried) {
			return tried[:7]
		}
	}
	return nil
}

func (d plainCLTU) derandomize(data []byte) {
	s := []byte{1, 1, 1, 1, 1, 1, 1, 1}
	for n := 8; n < 8*len(data); n++ {
		s = append(s, s[n-2]^s[n-4]^s[n-5]^s[n-6]^s[n-7]^s[n-8])
	}
	for n := range 8 * len(data) {
		bit := s[n]
		if d.bug == "repeats the sequence after 256 bits" {
			bit = s[n%256]
		}
		data[n/8] ^= bit << (7 - n%8)
	}
}

func (d plainCLTU) decode(unit []byte) (codectest.Values, error) {
	blocks, hasTail := bytes.CutSuffix(unit, []byte("\xC5\xC5\xC5\xC5\xC5\xC5\xC5\x79"))
	if !hasTail || len(blocks) < 10 || len(blocks)%8 != 2 {
		return nil, errors.New("no blocks and tail")
	}
	if !bytes.HasPrefix(blocks, []byte{0xEB, 0x90}) && d.bug != "ignores the start" {
		return nil, errors.New("no start")
	}
	var data []byte
	for block := range slices.Chunk(blocks[2:], 8) {
		part := d.checked(block)
		if part == nil {
			return nil, errors.New("a bad block")
		}
		data = append(data, part...)
	}
	if d.randomized {
		d.derandomize(data)
	}
	size := int(data[2]&3)<<8 + int(data[3]) + 1
	if size > len(data) || d.bug == "leaves the fill in the frame" {
		size = len(data)
	}
	if d.bug == "checks only the FECF" {
		if _, err := (tc.Codec{FECF: true}).Decode(data[:size]); err != nil {
			return nil, err
		}
	}
	return codectest.Values{"data": codectest.Bytes(data), "frame": codectest.Bytes(data[:size])}, nil
}
