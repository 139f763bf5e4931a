package capture

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	// sniffSize is the most of a file that is looked at to tell its form.
	sniffSize = 4096
	// shortestLine is long enough not to occur in a frame by chance.
	shortestLine = 12
	gzipMagic    = "\x1F\x8B\x08"
	// gzipped stands for the form of a file that has yet to be unzipped.
	gzipped Form = "gzip"
)

// A head is the start of a file.
type head struct {
	data  []byte
	final bool // there is no more to look at
	idle  bool // the source has nothing more for now
}

func (h head) text() []byte {
	text, _, _ := transform.Bytes(toUTF8(), h.data) // a bad character is replaced
	return text
}

func (r *Reader) open() error {
	if r.decoder != nil {
		return nil
	}
	if r.Form != "" && !slices.Contains(Forms(), r.Form) {
		return layer.New(satcodec.ErrUnknown, "Form", fault.None, fault.Quote(r.Form), fmt.Sprint("one of ", Forms()))
	}
	if r.FrameSize < 0 || r.FrameSize > MaxFrame {
		return layer.Range("FrameSize", fault.None, int64(r.FrameSize), 0, MaxFrame)
	}
	if r.in == nil {
		r.in = buffer(r.source)
	}
	form, err := r.sniff()
	if err != nil {
		return err
	}
	start := buffered(r.in)
	switch form {
	case gzipped:
		unzipped, err := gzip.NewReader(patientReader{r.in})
		if err != nil {
			return fmt.Errorf("capture: gzip header: %w", err)
		}
		r.in, r.unzipped = buffer(unzipped), true
		return r.open()
	case Raw:
		r.decoder = &rawDecoder{in: r.in, time: r.timeInName()}
		if r.FrameSize > 0 {
			r.decoder = &sizedDecoder{in: r.in, name: "frame", size: r.FrameSize, time: r.timeInName()}
		}
	case FUNcube:
		r.decoder = &sizedDecoder{in: r.in, name: "funcubebin frame", size: funcubeFrameSize}
	case Packets:
		r.decoder = &packetDecoder{r: ccsds.NewReader(r.in), time: r.timeInName()}
	case KISS:
		r.decoder = &kissDecoder{r: kiss.NewReader(r.in), clock: clock{local: r.Zone}, echo: echoSize(start) > 0}
	case Pcap:
		r.decoder = newPcapDecoder(r.in, start)
	default:
		r.decoder = newTextDecoder(r, plainText(r.in))
	}
	return nil
}

// sniff reads until the start of the file shows its form.
func (r *Reader) sniff() (Form, error) {
	for want := 1; ; {
		_, err := r.in.Peek(want)
		data := buffered(r.in)
		h := head{data: data[:min(len(data), sniffSize)], idle: fault.IsTimeout(err)}
		ended := err != nil && !h.idle
		h.final = ended || len(h.data) == sniffSize
		form, foreign := r.formOf(h)
		switch {
		case form != "" || foreign != nil:
			return form, foreign
		case h.idle:
			return "", err
		}
		want = len(data) + 1
	}
}

// formOf returns the form of a file, or "" if more of it must be seen. Every form
// that has lines is given as [Text], since each line is recognised by itself.
func (r *Reader) formOf(h head) (Form, error) {
	const longestMagic = 5
	lineIsComplete := h.idle && bytes.ContainsAny(h.data, "\r\n")
	switch {
	case len(h.data) < longestMagic && !h.final && !lineIsComplete:
		return "", nil
	case r.Form == "" && r.IsFrame != nil && r.IsFrame(h.data):
		return Raw, nil
	case hasPrefix(h.data, gzipMagic) && !r.unzipped:
		return gzipped, nil
	case slices.Contains([]Form{Raw, KISS, Pcap, FUNcube, Packets}, r.Form):
		return r.Form, nil
	case r.Form != "":
		return Text, unmarkedUTF16(h.data)
	case strings.HasSuffix(strings.TrimSuffix(strings.ToLower(r.Name), ".gz"), ".funcubebin"):
		return FUNcube, nil
	case pcapOrder(h.data) != nil || hasPrefix(h.data, pcapngMagic):
		return Pcap, nil
	case h.opensKISS():
		return KISS, nil
	}
	switch err := foreignFile(h.data); {
	case err != nil:
		return "", err
	case r.FrameSize > 0 && len(h.data) > 0 && h.data[0] == kissFrameEnd:
		return KISS, nil
	case r.FrameSize > 0 && controlBytes(h.text()) > 0:
		return Raw, nil // frames may be filled with text, or hold what looks like KISS
	case h.isText():
		return Text, nil
	case h.looksLikeKISS():
		return KISS, nil
	case h.final || h.idle && h.isBinary():
		return Raw, nil
	}
	return "", nil
}

// isBinary reports whether the start of a file rules out both text and KISS.
func (h head) isBinary() bool {
	return len(h.data) >= shortestLine && controlBytes(h.text()) > 0 && bytes.IndexByte(h.data, kissFrameEnd) < 0
}

// echoSize returns the length of the text that a TNC printed before its first
// KISS frame, or 0.
func echoSize(start []byte) int {
	end := bytes.IndexByte(start, kissFrameEnd)
	if end <= 0 || slices.ContainsFunc(start[:end], func(c byte) bool { return c > '~' || isControl(c) }) {
		return 0
	}
	return end
}

func (h head) opensKISS() bool {
	const shortestEcho = 4 // fewer characters may be the start of a raw frame
	start := h.data
	if size := echoSize(start); size >= shortestEcho && bytes.Count(start, []byte{kissFrameEnd}) > 1 {
		start = start[size:]
	}
	return hasPrefix(start, "\xC0\x00", "\xC0\x09\x00\x00", "\xC0\xC0\x00", "\xC0\xC0\x09\x00\x00", "\xC0\x0919", "\xC0\x0920")
}

// looksLikeKISS knows a stream on another port, one that opens with commands,
// and one that was joined in the middle of a frame.
func (h head) looksLikeKISS() bool {
	b := h.data
	if len(b) < 3 || !h.final && !h.idle {
		return false
	}
	long, closed := len(b) == sniffSize, b[len(b)-1] == kissFrameEnd
	isWhole := closed && (isKISSData(b[1]) || h.idle)
	if b[0] == kissFrameEnd && (long || isWhole) {
		return true
	}
	// A picture's grey palette has C0 C0 00 too, but also DB DB, which KISS has not.
	escapes := bytes.Count(b[:len(b)-1], []byte{kissEscape})
	escapesAreValid := escapes == bytes.Count(b, []byte{kissEscape, 0xDC})+bytes.Count(b, []byte{kissEscape, 0xDD})
	return (long || closed) && escapesAreValid && bytes.Contains(b, []byte{kissFrameEnd, kissFrameEnd, 0})
}

func isControl(c byte) bool {
	const inText = "\t\n\r\f\x1A\x1B" // with DOS's end of file, and the start of a colour code
	return c < ' ' && strings.IndexByte(inText, c) < 0
}

func controlBytes(b []byte) (n int) {
	for _, c := range b {
		if isControl(c) {
			n++
		}
	}
	return n
}

// isText reports whether the file is certainly text. Its words need not be UTF-8.
func (h head) isText() bool {
	const bytesPerControl = 20 // in a log that shows frames as characters
	text := h.text()
	controls := controlBytes(text)
	lastEnd := bytes.LastIndexAny(text, "\r\n")
	paused := h.final || h.idle && (lastEnd >= 0 || startsJSON(text))
	switch {
	case controls == 0 && utf8.Valid(text):
		return paused || lastEnd >= shortestLine
	case controls == 0:
		return paused && asciiRun().Match(text) && text[0] != kissFrameEnd
	}
	return h.final && controls*bytesPerControl < len(text) && hasCleanLine(text)
}

var asciiRun = pattern(fmt.Sprintf(`[ -~]{%d}`, shortestLine))

func hasCleanLine(b []byte) bool {
	lines := bytes.FieldsFunc(b, func(r rune) bool { return r == '\r' || r == '\n' })
	return slices.ContainsFunc(lines, func(line []byte) bool {
		return len(line) >= shortestLine && controlBytes(line) == 0 && utf8.Valid(line)
	})
}
