package ccsds

import (
	"math/bits"
	"strconv"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
)

const secondsPerDay = 24 * 60 * 60

// epochOr1958 gives a zero epoch the one that the standard recommends.
func epochOr1958(epoch time.Time) time.Time {
	if epoch.IsZero() {
		return time.Date(1958, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return epoch
}

// after and since count in seconds, since a time.Duration ends at 292 years.
func after(epoch time.Time, seconds, nanoseconds int64) time.Time {
	epoch = epochOr1958(epoch)
	return time.Unix(epoch.Unix()+seconds, int64(epoch.Nanosecond())+nanoseconds).UTC()
}

func since(epoch, t time.Time, mostSeconds uint64) (seconds, nanoseconds uint64, err error) {
	epoch = epochOr1958(epoch)
	s, ns := t.Unix()-epoch.Unix(), t.Nanosecond()-epoch.Nanosecond()
	if ns < 0 {
		s, ns = s-1, ns+1e9
	}
	if s < 0 || uint64(s) > mostSeconds {
		return 0, 0, layer.Unfit("Time", fault.None, t.Format(time.RFC3339),
			epoch.Format(time.RFC3339)+" to "+after(epoch, int64(mostSeconds), 0).Format(time.RFC3339))
	}
	return uint64(s), uint64(ns), nil
}

func most(size int) uint64 { return 1<<(8*size) - 1 }

func number(b []byte) (n uint64) {
	for _, c := range b {
		n = n<<8 | uint64(c)
	}
	return n
}

// A segment is one number of a time code.
type segment struct {
	name  string
	value uint64
	size  int
}

func appendSegments(b, preamble []byte, segments ...segment) ([]byte, error) {
	out := append(b, preamble...)
	for _, s := range segments {
		if s.value > most(s.size) {
			return b, layer.Unfit(s.name, len(out)-len(b), strconv.FormatUint(s.value, 10), "0 to "+strconv.FormatUint(most(s.size), 10))
		}
		for i := s.size - 1; i >= 0; i-- {
			out = append(out, byte(s.value>>(8*i)))
		}
	}
	return out, nil
}

// CDS is a day-segmented time code.
type CDS struct {
	Day         uint32
	Millisecond uint32 // of the day
	// Submillisecond counts microseconds in 2 bytes, or picoseconds in 4.
	Submillisecond uint32 `json:",omitempty"`
}

// A CDSCodec is a mission's choice of CDS code. The zero CDSCodec has 16 bits of
// days from 1958, milliseconds, and no preamble.
//
// Every day counts as 86,400 seconds: leap seconds are the caller's to apply.
type CDSCodec struct {
	Epoch              time.Time
	LongDay            bool // days take 24 bits
	SubmillisecondSize int  // 0, 2 or 4 bytes
	Preamble           bool // the code starts with the P-field that describes it
}

func (c CDSCodec) daySize() int {
	if c.LongDay {
		return 3
	}
	return 2
}

// Size returns the size of a code, in bytes.
func (c CDSCodec) Size() int { return len(c.preamble()) + c.daySize() + 4 + c.SubmillisecondSize }

func (c CDSCodec) check() error {
	if n := c.SubmillisecondSize; n != 0 && n != 2 && n != 4 {
		return layer.Unfit("SubmillisecondSize", fault.None, strconv.Itoa(n), "0, 2 or 4")
	}
	return nil
}

// Decode decodes b, which holds exactly one code.
func (c CDSCodec) Decode(b []byte) (CDS, error) {
	if err := c.check(); err != nil {
		return CDS{}, err
	}
	if len(b) != c.Size() {
		return CDS{}, layer.Short("CDS", b, 0, c.Size())
	}
	b, err := cutPreamble(b, c.preamble())
	if err != nil {
		return CDS{}, err
	}
	n := c.daySize()
	return CDS{uint32(number(b[:n])), uint32(number(b[n : n+4])), uint32(number(b[n+4:]))}, nil
}

// Append appends a code's encoding to b.
func (c CDSCodec) Append(b []byte, code CDS) ([]byte, error) {
	if err := c.check(); err != nil {
		return b, err
	}
	return appendSegments(b, c.preamble(),
		segment{"Day", uint64(code.Day), c.daySize()},
		segment{"Millisecond", uint64(code.Millisecond), 4},
		segment{"Submillisecond", uint64(code.Submillisecond), c.SubmillisecondSize})
}

// Time returns the time of a code, in UTC.
func (c CDSCodec) Time(code CDS) time.Time {
	nanoseconds := int64(code.Submillisecond) * 1000
	if c.SubmillisecondSize == 4 {
		nanoseconds = int64(code.Submillisecond) / 1000
	}
	return after(c.Epoch, int64(code.Day)*secondsPerDay, int64(code.Millisecond)*1e6+nanoseconds)
}

// Code returns the code of a time, rounded down, or a range error.
func (c CDSCodec) Code(t time.Time) (CDS, error) {
	s, ns, err := since(c.Epoch, t, (most(c.daySize())+1)*secondsPerDay-1)
	if err != nil {
		return CDS{}, err
	}
	code := CDS{Day: uint32(s / secondsPerDay), Millisecond: uint32(s%secondsPerDay*1000 + ns/1e6)}
	switch c.SubmillisecondSize {
	case 2:
		code.Submillisecond = uint32(ns % 1e6 / 1000)
	case 4:
		code.Submillisecond = uint32(ns % 1e6 * 1000)
	}
	return code, c.check()
}

// CUC is an unsegmented time code.
type CUC struct {
	Seconds  uint64
	Fraction uint64 // of a second, over 256 to the power of the codec's FractionSize
}

// A CUCCodec is a mission's choice of CUC code. A zero
// Epoch is the start of 1958. As with [CDSCodec], no leap seconds are applied.
type CUCCodec struct {
	Epoch        time.Time
	SecondsSize  int  // 1 to 7 bytes
	FractionSize int  // 0 to 8 bytes
	Preamble     bool // the code starts with the P-field that describes it
}

// Size returns the size of a code, in bytes.
func (c CUCCodec) Size() int { return len(c.preamble()) + c.SecondsSize + c.FractionSize }

func (c CUCCodec) check() error {
	if c.SecondsSize < 1 || c.SecondsSize > 7 {
		return layer.Range("SecondsSize", fault.None, int64(c.SecondsSize), 1, 7)
	}
	return layer.Check(fault.Limit{Field: "FractionSize", Offset: fault.None, Value: int64(c.FractionSize), Max: 8})
}

// Decode decodes b, which holds exactly one code.
func (c CUCCodec) Decode(b []byte) (CUC, error) {
	if err := c.check(); err != nil {
		return CUC{}, err
	}
	if len(b) != c.Size() {
		return CUC{}, layer.Short("CUC", b, 0, c.Size())
	}
	b, err := cutPreamble(b, c.preamble())
	if err != nil {
		return CUC{}, err
	}
	return CUC{number(b[:c.SecondsSize]), number(b[c.SecondsSize:])}, nil
}

// Append appends a code's encoding to b.
func (c CUCCodec) Append(b []byte, code CUC) ([]byte, error) {
	if err := c.check(); err != nil {
		return b, err
	}
	return appendSegments(b, c.preamble(), segment{"Seconds", code.Seconds, c.SecondsSize}, segment{"Fraction", code.Fraction, c.FractionSize})
}

func (c CUCCodec) unusedFractionBits() uint { return uint(64 - 8*c.FractionSize) }

// Time returns the time of a code, in UTC, rounded up to the nanosecond so that
// [CUCCodec.Code] gives the code back.
func (c CUCCodec) Time(code CUC) time.Time {
	nanoseconds, rest := bits.Mul64(code.Fraction<<c.unusedFractionBits(), 1e9)
	return after(c.Epoch, int64(code.Seconds), int64(nanoseconds+min(rest, 1)))
}

// Code returns the code of a time, rounded down, or a range error.
func (c CUCCodec) Code(t time.Time) (CUC, error) {
	if err := c.check(); err != nil {
		return CUC{}, err
	}
	s, ns, err := since(c.Epoch, t, most(c.SecondsSize))
	fraction, _ := bits.Div64(ns, 0, 1e9)
	return CUC{s, fraction >> c.unusedFractionBits()}, err
}
