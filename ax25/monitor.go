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
// a plain UI shows its control field, where P is the poll bit of a command and F
// the final bit of a response. The text does not show the PID, the reserved bits, a
// response without that bit, or that a digipeater before a star was passed over.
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
		if f.PollFinal && f.Response && !f.Command {
			b = append(b, " F"...)
		} else if f.PollFinal {
			b = append(b, " P"...)
		}
		b = append(b, '>')
	}
	_, posesAsControl := new(Frame).cutDireWolfControl(string(f.Info))
	return string(appendEscaped(append(b, ':'), f.Info, func(rest []byte) bool {
		if posesAsControl && len(rest) == len(f.Info) {
			return false
		}
		return ' ' <= rest[0] && rest[0] <= '~' && !bytes.HasPrefix(rest, []byte("<0x"))
	}))
}

// ParseMonitor reads monitor text, as [Frame.String] or Dire Wolf writes it.
// Unless the text says otherwise, the frame is a command with the PID [NoLayer3].
// Every digipeater up to a star has repeated the frame.
func ParseMonitor(text string) (*Frame, error) {
	head, info, ok := strings.Cut(text, ":")
	if !ok {
		return nil, layer.Syntax("monitor text", len(text), "no colon", "SOURCE>DESTINATION:information")
	}
	f := NewUI(Address{}, Address{}, nil)
	head, control, hasControl := strings.Cut(head, " <")
	if hasControl {
		if !f.parseControl(control) {
			return nil, layer.Syntax("Control", len(head)+1, fault.Quote("<"+control), "a control field such as <I S3 R5 P>")
		}
	} else {
		info, _ = f.cutDireWolfControl(info)
	}
	f.Info = unescape(nil, info)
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
		f.setType(Type(t))
	} else if t, err := strconv.ParseUint(words[0], 0, 8); err == nil {
		f.setType(Type(t))
	} else {
		return false
	}
	for _, word := range words[1:] {
		n, err := strconv.ParseUint(word[1:], 10, 7)
		switch {
		case word == "P" || word == "F":
			f.PollFinal, f.Command, f.Response = true, word == "P", word == "F"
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

func (f *Frame) setType(t Type) {
	f.Type = t
	if !t.hasPID() {
		f.PID = 0
	}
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
