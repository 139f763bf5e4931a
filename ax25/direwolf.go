package ax25

import (
	"slices"
	"strconv"
	"strings"
)

// cutDireWolfControl reads the control field as Dire Wolf prints it before the
// information, such as "(I cmd, n(s)=3, n(r)=2, p=0, pid=0xf0)". It reports false,
// and leaves f alone, if info does not start with one.
func (f *Frame) cutDireWolfControl(info string) (rest string, ok bool) {
	inside, opened := strings.CutPrefix(info, "(")
	if !opened {
		return info, false
	}
	name, inside, _ := strings.Cut(inside, " ")
	frameType := slices.Index(typeNames[:], name)
	if name == "" || frameType < 0 {
		return info, false
	}
	// The names n(s) and n(r) have brackets of their own.
	plain := strings.NewReplacer("n(s)", "n_s_", "n(r)", "n_r_").Replace(inside)
	end := strings.IndexByte(plain, ')')
	if end < 0 {
		return info, false
	}
	parsed := *f
	parsed.setType(Type(frameType))
	words := strings.Split(plain[:end], ", ")
	if !parsed.setRole(words[0]) || len(words) < 2 {
		return info, false
	}
	for _, word := range words[1:] {
		if !parsed.setNumber(word) {
			return info, false
		}
	}
	*f = parsed
	return inside[end+1:], true
}

func (f *Frame) setRole(word string) bool {
	f.Command, f.Response = word == "cmd" || word == "cc=11", word == "res" || word == "cc=11"
	return f.Command || f.Response || word == "cc=00"
}

func (f *Frame) setNumber(word string) bool {
	key, text, _ := strings.Cut(word, "=")
	value, err := strconv.ParseUint(text, 0, 8)
	switch key {
	case "n_s_":
		f.NS = uint8(value)
	case "n_r_":
		f.NR = uint8(value)
	case "p", "f", "p/f":
		f.PollFinal = value != 0
	case "pid":
		f.PID = uint8(value)
	default:
		return false
	}
	return err == nil
}
