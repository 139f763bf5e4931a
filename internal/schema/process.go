package schema

import (
	"bytes"
	"compress/zlib"
	"encoding/ascii85"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io"
	"math/bits"
	"slices"
)

// A Process is a change that a part's bytes undergo before they are read.
type Process struct {
	Routine   *Routine
	Arguments []*Expr
}

// A Routine is a change to some bytes, with its inverse.
type Routine struct {
	name        string
	Arguments   int
	takesBytes  bool // its argument may be bytes in place of a number
	isBytewise  bool // each byte changes by itself, wherever it stands
	mayChange   bool // another version of Go may pack to other bytes
	ignoresCase bool // so an edit keeps the capitals that were received

	unpack, pack transform
}

// A transform appends the changed bytes to dst.
type transform func(dst, src []byte, key processKey) ([]byte, error)

// A processKey has the values of a process's arguments.
type processKey struct {
	numbers [3]uint64
	bytes   []byte
}

func (k processKey) clone() processKey {
	k.bytes = bytes.Clone(k.bytes)
	return k
}

func (k processKey) equals(other processKey) bool {
	return k.numbers == other.numbers && bytes.Equal(k.bytes, other.bytes)
}

// constantKey reports false if an argument depends on the frame.
func (p *Process) constantKey() (key processKey, ok bool) {
	for i, argument := range p.Arguments {
		if !argument.isConstant() {
			return processKey{}, false
		}
		key.numbers[i] = argument.literal.bits
		if argument.text != "" {
			key.bytes = []byte(argument.text)
		}
	}
	return key, true
}

// Inverse returns the routine that packs where r unpacks.
func (r *Routine) Inverse(name string) *Routine {
	inverse := *r
	inverse.name, inverse.pack, inverse.unpack = name, r.unpack, r.pack
	inverse.ignoresCase = false
	return &inverse
}

// Xor returns the routine that takes the exclusive or with a byte, or with bytes over and over.
func Xor() *Routine {
	return &Routine{name: "xor", Arguments: 1, takesBytes: true, unpack: xor, pack: xor}
}

func xor(dst, src []byte, key processKey) ([]byte, error) {
	mask := key.bytes
	if len(mask) == 0 {
		mask = []byte{byte(key.numbers[0])}
	}
	for i, x := range src {
		dst = append(dst, x^mask[i%len(mask)])
	}
	return dst, nil
}

// RotateLeft returns the routine that rotates each byte by some bits.
func RotateLeft() *Routine {
	return &Routine{name: "rol", Arguments: 1, isBytewise: true, unpack: rotation(1), pack: rotation(-1)}
}

func rotation(direction int) transform {
	return func(dst, src []byte, key processKey) ([]byte, error) {
		by := direction * int(key.numbers[0]%8)
		for _, x := range src {
			dst = append(dst, bits.RotateLeft8(x, by))
		}
		return dst, nil
	}
}

// Zlib returns the routine that inflates.
func Zlib() *Routine { return &Routine{name: "zlib", mayChange: true, unpack: inflate, pack: deflate} }

func inflate(dst, src []byte, _ processKey) ([]byte, error) {
	r, err := zlib.NewReader(bytes.NewReader(src))
	if err != nil {
		return dst, err
	}
	out := bytes.NewBuffer(dst)
	_, err = out.ReadFrom(io.LimitReader(r, mostBytes)) // the machine then finds that it has too many
	return out.Bytes(), err
}

func deflate(dst, src []byte, _ processKey) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	w := zlib.NewWriter(out)
	_, err := w.Write(src)
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
}

// FromHex returns the routine that reads hex digits.
func FromHex() *Routine {
	return &Routine{
		name:        "unhexl",
		ignoresCase: true,
		unpack:      func(dst, src []byte, _ processKey) ([]byte, error) { return hex.AppendDecode(dst, src) },
		pack:        func(dst, src []byte, _ processKey) ([]byte, error) { return hex.AppendEncode(dst, src), nil },
	}
}

// FromBase64 returns the routine that reads Base64.
func FromBase64() *Routine {
	return &Routine{name: "b64decode", unpack: fromBase64, pack: toBase64}
}

// fromBase64 passes over other characters, as Python does.
func fromBase64(dst, src []byte, _ processKey) ([]byte, error) {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="
	digits := slices.DeleteFunc(bytes.Clone(src), func(x byte) bool { return bytes.IndexByte([]byte(alphabet), x) < 0 })
	return base64.StdEncoding.AppendDecode(dst, digits)
}

func toBase64(dst, src []byte, _ processKey) ([]byte, error) {
	return base64.StdEncoding.AppendEncode(dst, src), nil
}

// FromASCII85 returns the routine that reads Ascii85.
func FromASCII85() *Routine {
	return &Routine{name: "b85decode", unpack: fromASCII85, pack: toASCII85}
}

func fromASCII85(dst, src []byte, _ processKey) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	_, err := out.ReadFrom(ascii85.NewDecoder(bytes.NewReader(src)))
	return out.Bytes(), err
}

func toASCII85(dst, src []byte, _ processKey) ([]byte, error) {
	digits := make([]byte, ascii85.MaxEncodedLen(len(src)))
	return append(dst, digits[:ascii85.Encode(digits, src)]...), nil
}

// Unescape returns a routine that drops the escape byte before any of some special bytes.
// In packing, the first and the last byte stay bare, since they delimit the frame.
func Unescape(name string, escape byte, special []byte) *Routine {
	unpack := func(dst, src []byte, _ processKey) ([]byte, error) {
		for i := 0; i < len(src); i++ {
			if src[i] == escape && i+1 < len(src) && slices.Contains(special, src[i+1]) {
				i++
			}
			dst = append(dst, src[i])
		}
		return dst, nil
	}
	pack := func(dst, src []byte, _ processKey) ([]byte, error) {
		for i, x := range src {
			isDelimiter := x != escape && (i == 0 || i == len(src)-1)
			if slices.Contains(special, x) && !isDelimiter {
				dst = append(dst, escape)
			}
			dst = append(dst, x)
		}
		return dst, nil
	}
	return &Routine{name: name, unpack: unpack, pack: pack}
}

// Scrambler returns the routine that adds the output of a shift register. Its arguments are the
// mask of the taps, the first state, and the bit at which the feedback enters.
func Scrambler() *Routine {
	return &Routine{name: "scrambler", Arguments: 3, unpack: scramble, pack: scramble}
}

func scramble(dst, src []byte, key processKey) ([]byte, error) {
	taps, state, entry := key.numbers[0], key.numbers[1], key.numbers[2]
	if entry >= 64 {
		return dst, errors.New("a register of over 64 bits")
	}
	for _, x := range src {
		for bit := 7; bit >= 0; bit-- {
			x ^= byte(state&1) << bit
			feedback := uint64(bits.OnesCount64(state&taps) % 2)
			state = state>>1 | feedback<<entry
		}
		dst = append(dst, x)
	}
	return dst, nil
}
