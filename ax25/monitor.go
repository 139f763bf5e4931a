package ax25

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

// String returns the frame as monitor text, which is safe to print:
//
//	UOSAT3-11>TLM,RELAY*,WIDE2-1:hello<0x0d>
//	N0CALL>TLM <I S3 R5 P>:hello
//
// A star marks the last digipeater that has repeated the frame. Any frame but
// a plain UI shows its control field. The PID, the command bits and the
// reserved bits are not shown, nor that a digipeater before a star was passed over.
func (f *Frame) String() string {
	b := fmt.Append(nil, f.Source, ">", f.Destination)
	for i, d := range f.Digipeaters {
		b = fmt.Append(b, ",", d.Address)
		if d.Repeated && (i+1 == len(f.Digipeaters) || !f.Digipeaters[i+1].Repeated) {
			b = append(b, '*')
		}
	}
	if f.Type != UI || f.PollFinal {
		b = fmt.Append(b, " <", f.Type)
		if f.Type == I {
			b = fmt.Append(b, " S", f.NS)
		}
		if !f.Type.unnumbered() {
			b = fmt.Append(b, " R", f.NR)
		}
		if f.PollFinal {
			b = append(b, " P"...)
		}
		b = append(b, '>')
	}
	return string(appendEscaped(append(b, ':'), f.Info, func(rest []byte) bool {
		return ' ' <= rest[0] && rest[0] <= '~' && !bytes.HasPrefix(rest, []byte("<0x"))
	}))
}

// ParseMonitor reads monitor text, as [Frame.String] writes it. It gives a
// command frame with the PID [NoLayer3], where the type has one. Every
// digipeater up to a star has repeated the frame.
func ParseMonitor(text string) (*Frame, error) {
	head, info, ok := strings.Cut(text, ":")
	if !ok {
		return nil, layer.Syntax("monitor text", len(text), "no colon", "SOURCE>DESTINATION:information")
	}
	f := NewUI(Address{}, Address{}, unescape(nil, info))
	head, control, hasControl := strings.Cut(head, " <")
	if hasControl {
		if !f.parseControl(control) {
			return nil, layer.Syntax("Control", len(head)+1, fault.Quote("<"+control), "a control field such as <I S3 R5 P>")
		}
	}
	source, path, ok := cutSource(head)
	if !ok {
		return nil, layer.Syntax("monitor text", 0, fault.Quote(head), "SOURCE>DESTINATION")
	}
	var err error
	if f.Source, err = ParseAddress(source); err != nil {
		return nil, fault.Within(err, "Source", 0)
	}
	stations := strings.Split(path, ",")
	if f.Destination, err = ParseAddress(stations[0]); err != nil {
		return nil, fault.Within(err, "Destination", 0)
	}
	repeated := 0
	for i, station := range stations[1:] {
		station, starred := strings.CutSuffix(station, "*")
		if starred {
			repeated = i + 1
		}
		a, err := ParseAddress(station)
		if err != nil {
			return nil, fault.Within(err, "Digipeaters", 0)
		}
		f.Digipeaters = append(f.Digipeaters, Digipeater{Address: a})
	}
	for i := range repeated {
		f.Digipeaters[i].Repeated = true
	}
	if err := f.check(true); err != nil {
		return nil, err
	}
	return f, nil
}

// cutSource cuts at the first > that does not end an escape.
func cutSource(head string) (source, path string, ok bool) {
	for i := 0; i < len(head); i++ {
		if _, escaped := escapeAt(head[i:]); escaped {
			i += escapeSize - 1
		} else if head[i] == '>' {
			return head[:i], head[i+1:], true
		}
	}
	return "", "", false
}

func (f *Frame) parseControl(control string) bool {
	control, closed := strings.CutSuffix(control, ">")
	words := strings.Fields(control)
	if !closed || len(words) == 0 {
		return false
	}
	if t := slices.Index(typeNames[:], words[0]); t >= 0 {
		f.Type = Type(t)
	} else if t, err := strconv.ParseUint(words[0], 0, 8); err == nil {
		f.Type = Type(t)
	} else {
		return false
	}
	if !f.Type.hasPID() {
		f.PID = 0
	}
	for _, word := range words[1:] {
		n, err := strconv.ParseUint(word[1:], 10, 7)
		switch {
		case word == "P" || word == "F":
			f.PollFinal = true
		case word[0] == 'S' && err == nil:
			f.NS = uint8(n)
		case word[0] == 'R' && err == nil:
			f.NR = uint8(n)
		default:
			return false
		}
	}
	return true
}

const escapeSize = len("<0x00>")

// appendEscaped writes each byte as itself if plain says so of the text from
// there on, and else as <0xNN>.
func appendEscaped(b, text []byte, plain func(rest []byte) bool) []byte {
	for i, c := range text {
		if plain(text[i:]) {
			b = append(b, c)
		} else {
			b = fmt.Appendf(b, "<0x%02x>", c)
		}
	}
	return b
}

func escapeAt(s string) (c byte, ok bool) {
	if len(s) < escapeSize || s[:3] != "<0x" || s[5] != '>' {
		return 0, false
	}
	n, err := strconv.ParseUint(s[3:5], 16, 8)
	return byte(n), err == nil
}

func unescape(b []byte, s string) []byte {
	for s != "" {
		if c, ok := escapeAt(s); ok {
			b, s = append(b, c), s[escapeSize:]
		} else {
			b, s = append(b, s[0]), s[1:]
		}
	}
	return b
}
