package main

import (
	"encoding/binary"
	"errors"
	"flag"
	"io"
	"math"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/fec/ao40"
	"github.com/satcodec/satcodec/internal/links"
)

// linkFlags say which link a file of symbols is on, and how it stores them.
type linkFlags struct {
	link    satcodec.Format
	symbols string
}

func (l *linkFlags) declare(flags *flag.FlagSet, usage string) {
	choiceFlag(flags, &l.link, "link", usage, ax100.Format, ao40.Format, hdlc.FormatG3RUH, hdlc.Format)
	choiceFlag(flags, &l.symbols, "symbols", "with -link, the symbols' `type` (bits has one a byte, packed eight; default float32)",
		"float32", "int8", "bits", "packed")
}

func (l *linkFlags) check() error {
	if l.link == "" && l.symbols != "" {
		return misusef("-symbols needs -link")
	}
	return nil
}

// appendSymbols converts as much of b as is whole symbols, and returns the rest.
func (l *linkFlags) appendSymbols(dst []float32, b []byte) (symbols []float32, rest []byte) {
	switch l.symbols {
	case "packed":
		return fec.AppendSymbols(dst, b), nil
	case "int8":
		for _, c := range b {
			dst = append(dst, float32(int8(c)))
		}
		return dst, nil
	case "bits":
		for _, c := range b {
			dst = append(dst, float32(c&1)*2-1)
		}
		return dst, nil
	}
	for ; len(b) >= 4; b = b[4:] {
		dst = append(dst, math.Float32frombits(binary.LittleEndian.Uint32(b)))
	}
	return dst, b
}

// appendStored appends packed bits as the file stores them.
func (l *linkFlags) appendStored(dst, bits []byte) []byte {
	if l.symbols == "packed" {
		return append(dst, bits...)
	}
	for _, x := range fec.AppendSymbols(nil, bits) {
		switch l.symbols {
		case "int8":
			dst = append(dst, byte(int8(x)))
		case "bits":
			dst = append(dst, byte(max(x, 0)))
		default:
			dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(x))
		}
	}
	return dst
}

func (l *linkFlags) readSymbols(s *source, handle func(*item)) error {
	deframer := links.For(l.link).NewDeframer()
	buf := make([]byte, 1<<16)
	var symbols []float32
	var rest []byte
	frames := 0
	for total := int64(0); ; {
		kept := copy(buf, rest)
		n, err := s.Read(buf[kept:])
		symbols, rest = l.appendSymbols(symbols[:0], buf[:kept+n])
		total += int64(len(symbols))
		for _, f := range deframer.Push(symbols) {
			frames++
			handle(&item{
				data: f.Data, name: s.name, place: capture.Place{Frame: frames},
				symbol: f.Position, link: l.link, corrections: f.Corrections,
			})
		}
		if err == nil {
			continue
		} else if !errors.Is(err, io.EOF) {
			return err
		}
		if err = deframer.Close(); err == nil && len(rest) > 0 {
			err = &satcodec.Error{
				Kind: satcodec.ErrLength, Layer: "symbols", Offset: total, Found: "the end of the file inside one", Want: "float32 symbols of 4 bytes",
			}
		} else if err == nil && frames == 0 {
			err = noFrame("no frame in "+strconv.FormatInt(total, 10)+" symbols", "those of the "+string(l.link)+" link, of the type that -symbols names")
		}
		if err != nil {
			handle(&item{name: s.name, err: err})
		}
		return nil
	}
}
