package satcodec

import (
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Satellite is everything that the rest of the library knows about one
// satellite. Each satellite's package has a function Satellite that returns its
// value, and yours is used in the same way: see docs/adding-a-satellite.md.
//
// Format, Messages, Decode, Resembles and Seal are required.
type Satellite struct {
	// Format is the satellite's name in flags, JSON and file names. It may have
	// letters, digits, hyphens and underscores.
	Format Format
	// Messages returns a new message of each type. Each is a pointer, and encodes
	// as it is.
	Messages func() []Message
	// Decode decodes one frame.
	Decode func(frame []byte) (Message, error)
	// Resembles is true of the satellite's frames, and of most damaged ones.
	// Detection calls Decode only on such frames, and reports its error.
	Resembles func(frame []byte) bool
	// Seal turns any bytes into a frame whose lengths and checksums are right, so
	// that a fuzzer's input gets past them. It may change its argument.
	Seal func(frame []byte) []byte

	// Downlinks lists the signals that the satellite sends, the usual one first.
	Downlinks []Signal
	// Checksummed says that Decode verifies a checksum. Detection tries such
	// satellites first.
	Checksummed bool
	// OptionalCRC says that frames are CSP packets, and that some stations save
	// them with a CSP CRC which Decode does not take.
	OptionalCRC bool
	// SpacePackets says that a Definition describes CCSDS space packets, and not the AX.25 header
	// that they may come in.
	SpacePackets bool
	// CallSign is the source of the AX.25 frames that carry the messages, such as
	// "UOSAT3-11". Detection takes any frame from it as this satellite's.
	CallSign string
	// OtherCallSigns are further sources, where several spacecraft share the format.
	OtherCallSigns []string
	// Repeats says that the satellite sends the same bytes again minutes later, so
	// two equal frames need not be copies of one transmission.
	Repeats bool
	// Occasional names the readings that only some frames give, and that the new
	// messages of Messages do not show. A final * stands for any ending.
	Occasional []string

	// Definition is set for a satellite that was loaded from a file. Its Messages are then
	// samples, which take time to make.
	Definition Definition

	// Commands, if set, lists the commands that the satellite takes.
	Commands func() []Command
	// Plausible, if set, is a further test that a decoded message must pass in
	// detection. It makes up for a weak checksum.
	Plausible func(Message) bool
	// Meanings, if set, returns every message that a frame may be. The first is
	// the one that Decode gives.
	Meanings func(frame []byte) ([]Message, error)
	// DecodeDamaged, if set, decodes a frame although its checksum is wrong. The
	// message then implements [Damageable].
	DecodeDamaged func(frame []byte) (Message, error)
	// ScanStream, if set, finds frames in a stream of bytes that has no framing.
	ScanStream func(io.Reader) StreamScanner
	// ScanText, if set, finds messages in text that was copied from Morse code.
	// With partial, it gives the certain fields of an incomplete copy.
	ScanText func(partial bool) TextScanner
}

// Validate returns an error that names what is wrong with the definition, or nil.
func (s Satellite) Validate() error {
	invalid := func(field, found, want string) error {
		return &Error{Kind: ErrSyntax, Layer: "satellite " + strconv.Quote(string(s.Format)), Field: field, Offset: NoOffset, Found: found, Want: want}
	}
	if s.Format == "" || strings.ContainsFunc(string(s.Format), isOutsideName) {
		return invalid("Format", strconv.Quote(string(s.Format)), "letters, digits, hyphens and underscores")
	}
	for _, function := range []struct {
		name    string
		missing bool
	}{{"Messages", s.Messages == nil}, {"Decode", s.Decode == nil}, {"Resembles", s.Resembles == nil}, {"Seal", s.Seal == nil}} {
		if function.missing {
			return invalid(function.name, "nil", "a function")
		}
	}
	if s.Definition != nil {
		return nil // its loader has checked it
	}
	var types []string
	for _, m := range s.Messages() {
		value := reflect.ValueOf(m)
		switch {
		case value.Kind() != reflect.Pointer || value.IsNil():
			return invalid("Messages", "one that is nil or not a pointer", "pointers to new messages")
		case m.Format() != s.Format:
			return invalid("Messages", "one of the format "+strconv.Quote(string(m.Format())), "the satellite's own format")
		case slices.Contains(types, m.Type()):
			return invalid("Messages", "two of the type "+strconv.Quote(m.Type()), "one of each type")
		}
		for _, f := range m.Fields() {
			_, takesFloats := f.Equation.(FloatEquation)
			if f.Encoding.IsFloat() && f.Equation != nil && !takesFloats {
				return invalid(m.Type()+"."+f.Name, "a float whose equation takes only counts", "an equation with the method FloatValue")
			}
		}
		types = append(types, m.Type())
	}
	if len(types) == 0 {
		return invalid("Messages", "none", "a message of each type")
	}
	return nil
}

func isOutsideName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '_'
}

// A StreamScanner finds a satellite's frames among other bytes.
type StreamScanner interface {
	// Next returns the next frame, which is valid until the next call, or io.EOF.
	Next() ([]byte, error)
	// Offset returns where in the stream that frame begins.
	Offset() int64
}

// A TextScanner finds a satellite's messages in lines of text. A message may
// span several lines.
type TextScanner interface {
	// Scan takes a line and its number, and returns the copies that it completes.
	Scan(line []byte, number int) []Copy
	// Pending reports whether a copy has begun that a further line may continue.
	Pending() bool
	// Flush ends the text, and returns the copies that were pending.
	Flush() []Copy
}

// A PhraseScanner is a [TextScanner] that can use the timing of Morse code from a
// recording. A scanner that is none gets each phrase as a line.
type PhraseScanner interface {
	// ScanPhrase is called in place of Scan, with the phrases of one sender. Each follows a
	// pause of so many dots, in which a fade may have hidden characters. Flush is called when
	// the sender stops, and the pause is then 0.
	ScanPhrase(text []byte, number int, pause float64) []Copy
}

// A Copy is a message that a [TextScanner] found, or the reason that it could
// not be read.
type Copy struct {
	Message Message
	Err     error
	// The data runs from FirstLine to LastLine. CallLine has the call sign, or is
	// FirstLine if the copy has none.
	CallLine, FirstLine, LastLine int
}
