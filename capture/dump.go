package capture

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/fault"
)

const dumpRowSize = 16

// A dump is the frame that a log's rows are adding up to.
type dump struct {
	open     bool
	line     int
	data     []byte
	damaged  bool // it has been reported, and its other rows are passed over
	bare     bool // its rows have no offsets, as in a soundmodem's log
	squeezed bool // a * stands for copies of the last row
	length   int  // as the log announces it; 0 if it does not
}

// cutOffset splits a row of a dump into its offset and its hex digits.
func cutOffset(line []byte) (offset int, digits []byte, ok bool) {
	n := hexPrefix(line)
	if n < 3 || n > 8 {
		return 0, nil, false
	}
	value, _ := strconv.ParseUint(string(line[:n]), 16, 31) // past any frame if it overflows
	// A frame that fills its last row may be followed by an empty one.
	if rest, found := bytes.CutPrefix(line[n:], []byte(": ")); found || string(line[n:]) == ":" {
		digits, _, _ = bytes.Cut(trim(bytes.TrimPrefix(rest, []byte(":"))), []byte("  "))
		return int(value), digits, true
	}
	// hexdump -C, Wireshark and od have no colon, and single bytes.
	digits = trim(line[n:])
	for _, text := range [...]string{"|", "  >", "   "} {
		digits, _, _ = bytes.Cut(digits, []byte(text))
	}
	apart := n >= 4 && bytes.HasPrefix(line[n:], []byte("  ")) || n >= 6 && bytes.HasPrefix(line[n:], []byte(" "))
	return int(value), digits, apart && hexPrefix(digits) == 2
}

// isModemHeader knows "1: [AX100] [02:42:06R]" and "1:Fm A To B <UI> [02:42:06R]".
func isModemHeader(line []byte) bool {
	end := max(bytes.Index(line, []byte("R]")), bytes.Index(line, []byte("T]")))
	return end > 10 && isDigit(line[0]) && line[1] == ':' && line[end-3] == ':' && line[end-6] == ':'
}

// announcedLength reads the size from a line before a dump, or returns 0.
func announcedLength(line []byte) int {
	for _, label := range [...]string{"pdu length =", "pdu_length =", ", length =", " len:"} {
		if _, after, found := bytes.Cut(line, []byte(label)); found {
			after = trim(after)
			return number(string(after[:len(after)-len(bytes.TrimLeft(after, "0123456789"))]))
		}
	}
	return 0
}

func opensDump(line []byte) bool {
	offset, digits, ok := cutOffset(line)
	return ok && offset == 0 && hexPrefix(digits) >= 2 || isModemHeader(line) || announcedLength(line) > 0
}

// dumpLine takes a line of a log, and reports false if it is no part of a dump.
func (d *textDecoder) dumpLine(line []byte) bool {
	p := &d.dump
	offset, digits, isRow := cutOffset(line)
	switch n := hexPrefix(line); {
	case isModemHeader(line):
		d.endDump()
		p.bare, p.length = true, 0
	case announcedLength(line) > 0:
		if p.open {
			d.endDump()
		}
		p.length = announcedLength(line)
	case isRow && len(digits) == 0:
	case isRow:
		if offset == 0 && p.open {
			d.endDump()
		}
		d.addRow(offset, digits)
	case p.open && string(line) == "*":
		p.squeezed = true
	case p.open && !p.bare && n == len(line) && 6 <= n && n <= 8:
		size, _ := strconv.ParseUint(string(line), 16, 31) // hexdump and od end with the size
		d.addRow(int(size), nil)
		d.endDump()
	case p.bare && (n == 2 && (len(line) == 2 || line[2] == ' ') || mostlyHex(line)):
		d.addRow(len(p.data), line)
	default:
		if p.open {
			d.endDump()
		}
		return false
	}
	return true
}

func (d *textDecoder) addRow(offset int, digits []byte) {
	p := &d.dump
	if !p.open {
		p.open, p.line = true, d.lines.number
	}
	if p.damaged {
		return
	}
	for p.squeezed && len(p.data) >= dumpRowSize && len(p.data) < min(offset, MaxFrame+1) {
		p.data = append(p.data, p.data[len(p.data)-dumpRowSize:]...)
	}
	p.squeezed = false
	var err error
	if offset != len(p.data) {
		err = layer.Syntax("dump offset", fault.None, fmt.Sprintf("%04x", offset), fmt.Sprintf("%04x", len(p.data)))
	} else if len(digits) > 0 {
		p.data, err = appendHex(p.data, digits)
	}
	if len(p.data) > MaxFrame {
		err = tooLong("frame", MaxFrame)
	}
	if err != nil {
		p.damaged = true
		d.fail(d.lines.number, err)
	} else if len(p.data) == p.length && !p.bare {
		d.endDump() // at once, in case the log is live
	}
}

func (d *textDecoder) endDump() {
	const cspHeader = 4 // which some modems do not count
	p := d.dump
	d.dump = dump{}
	if !p.open {
		return
	}
	when := d.stamp
	d.stamp = time.Time{}
	switch n := len(p.data); {
	case p.damaged || n == 0:
	case p.length != 0 && n != p.length && (!p.bare || n != p.length+cspHeader):
		d.fail(p.line, layer.Length("dump", fault.None, n, strconv.Itoa(p.length)+", as the log says"))
	case p.length == 0 && n > 3 && p.data[0] == 0xC0 && p.data[n-1] == 0xC0 && (p.data[1]&15 == 0 || p.data[1] == 9):
		// GetKISS+ dumps its frames still escaped.
		for frames := (kissDecoder{kiss.NewReader(bytes.NewReader(p.data))}); ; {
			e := entry{line: p.line}
			if e.err = frames.next(&e.Record, new(Place)); errors.Is(e.err, io.EOF) {
				break
			}
			if e.Data = bytes.Clone(e.Data); e.Time.IsZero() {
				e.Time = when
			}
			d.queue = append(d.queue, e)
		}
	default:
		d.queue = append(d.queue, entry{Record: Record{Data: p.data, Time: when}, line: p.line})
	}
}
