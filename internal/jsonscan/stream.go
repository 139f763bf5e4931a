package jsonscan

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// The limits of a [Stream].
const (
	maxStreamDepth = 64
	maxToken       = 1 << 20 // bytes
)

// A Stream finds the objects in lines of JSON that may be damaged, and their outermost
// members. The objects stand alone, in arrays, or in a page's list. encoding/json can
// neither bound its memory nor go on after an error.
type Stream struct {
	Layer   fault.Layer // of its errors
	ListKey string      // the member that holds a page's list, if any
	Deep    bool        // it takes as many levels in an object as a Scanner does

	rest     []byte // of the piece that is being read
	endsLine bool   // that piece is the last of its line

	lists            int  // arrays that are open around the objects
	paged            bool // the innermost is a page's list
	inObject         bool
	nested           int // levels that are open inside the object
	expect           part
	inString, inWord bool
	key, token       []byte

	recovering bool // after an error, until the next object
	mayStart   bool // in recovery, what came last may stand before an object
}

func (s *Stream) maxDepth() int {
	if s.Deep {
		return maxDepth
	}
	return maxStreamDepth
}

// A part is what comes next in an object.
type part uint8

const (
	keyPart part = iota
	colonPart
	valuePart
)

// An Event is what a [Stream] has come to.
type Event uint8

// The events.
const (
	None Event = iota // the piece is used up, or there is an error
	ObjectStart
	Member
	ObjectEnd
	ListEnd // of a page, whose other members and ObjectEnd follow
)

// Feed gives the stream a line or a piece of one, when it is not busy with the last.
func (s *Stream) Feed(piece []byte, endsLine bool) { s.rest, s.endsLine = piece, endsLine }

// Busy reports whether Next has more to do with the last piece.
func (s *Stream) Busy() bool { return len(s.rest) > 0 || s.endsLine }

// Rest returns what has not been read of the last piece.
func (s *Stream) Rest() []byte { return s.rest }

// Open reports whether more JSON is to come.
func (s *Stream) Open() bool { return s.lists > 0 || s.inObject || s.recovering }

// InObject reports whether an object has started and not ended.
func (s *Stream) InObject() bool { return s.inObject }

// Recovering reports whether the stream is looking for an object after an error.
func (s *Stream) Recovering() bool { return s.recovering }

// InValue reports whether a member's value is to come, or the rest of one.
func (s *Stream) InValue() bool { return s.inObject && (s.nested > 0 || s.expect == valuePart) }

// Member returns the key and the value of the last [Member] event. A string is given
// as its content. An array, an object and null are empty.
func (s *Stream) Member() (key, value []byte) { return s.key, s.token }

// Interrupt says that the next line has a brace in its first column. Unless that can
// be a member's value, it starts an object, and an open one is an error.
func (s *Stream) Interrupt() error {
	if !s.inObject || s.expect == valuePart && s.nested == 0 {
		return nil
	}
	return s.abandon(satcodec.ErrSyntax, "the next line's object", "the end of this one")
}

// End returns an error if the JSON is cut short by what was found, and starts afresh.
func (s *Stream) End(found string) (err error) {
	switch {
	case s.recovering:
	case s.inObject:
		err = s.Layer.New(satcodec.ErrLength, "JSON", fault.None, found, "the rest of an object")
	case s.lists > 0:
		err = s.Layer.Syntax("JSON", fault.None, found, "]")
	}
	*s = Stream{Layer: s.Layer, ListKey: s.ListKey, key: s.key, token: s.token}
	return err
}

// Next reads up to the next event. After an error it goes on with the next object.
func (s *Stream) Next() (event Event, err error) {
	for s.Busy() && event == None && err == nil {
		switch {
		case len(s.rest) == 0:
			event, err = s.endLine()
		case s.recovering:
			s.recover()
		case s.inString:
			event, err = s.readString()
		case s.inWord:
			event, err = s.readWord()
		case s.nested > 0:
			err = s.skipNested()
		default:
			c := s.rest[0]
			s.rest = s.rest[1:]
			event, err = s.readMark(c)
		}
	}
	return event, err
}

func (s *Stream) endLine() (Event, error) {
	s.endsLine, s.mayStart = false, true
	switch {
	case s.inString:
		return None, s.abandon(satcodec.ErrSyntax, "the end of the line", "a closing quote")
	case s.inWord:
		return s.endWord(), nil
	}
	return None, nil
}

// recover skips to where the next object may start. Objects that stand alone hold
// others, so there it must be the start of a line.
func (s *Stream) recover() {
	for i, c := range s.rest {
		switch {
		case c == '{' && s.mayStart:
			s.rest, s.recovering = s.rest[i:], false
			return
		case s.lists == 0:
			s.rest, s.mayStart = nil, false
			return
		case c != ' ' && c != '\t':
			s.mayStart = c == ',' || c == '['
		}
	}
	s.rest = nil
}

func (s *Stream) abandon(kind satcodec.Kind, found, want string) error {
	s.inObject, s.inString, s.inWord = false, false, false
	s.nested = 0
	s.recovering, s.mayStart = true, len(s.rest) == 0
	return s.Layer.New(kind, "JSON", fault.None, found, want)
}

func (s *Stream) unexpected(c byte, want string) (Event, error) {
	return None, s.abandon(satcodec.ErrSyntax, fault.Quote([]byte{c}), want)
}

func (s *Stream) tooDeep() error {
	return s.abandon(satcodec.ErrLength, "deeper nesting", "at most "+strconv.Itoa(s.maxDepth())+" levels")
}

func (s *Stream) tooLong(what string) error {
	err := s.abandon(satcodec.ErrLength, "a longer one", "at most "+strconv.Itoa(maxToken)+" bytes")
	fault.As(err).Field += " " + what
	return err
}

// readMark takes a byte that is outside any string or word.
func (s *Stream) readMark(c byte) (Event, error) {
	switch {
	case c == ' ' || c == '\t':
	case !s.inObject:
		return s.readOutside(c)
	case s.expect == valuePart:
		return s.startValue(c)
	case s.expect == colonPart && c == ':':
		s.expect = valuePart
	case s.expect == colonPart:
		return s.unexpected(c, "one of :")
	case c == '"':
		s.inString, s.token = true, s.token[:0]
	case c == '}':
		s.inObject = false
		return ObjectEnd, nil
	case c != ',':
		return s.unexpected(c, `one of ",}`)
	}
	return None, nil
}

func (s *Stream) readOutside(c byte) (Event, error) {
	switch {
	case c == '{':
		s.inObject, s.expect = true, keyPart
		return ObjectStart, nil
	case c == '[' && s.lists == maxStreamDepth:
		return None, s.tooDeep()
	case c == '[':
		s.lists++
	case c == ']' && s.lists > 0:
		s.lists--
		if s.paged {
			s.paged, s.inObject, s.expect = false, true, keyPart
			return ListEnd, nil
		}
	case c != ',':
		return s.unexpected(c, "an object")
	}
	return None, nil
}

func (s *Stream) startValue(c byte) (Event, error) {
	s.token = s.token[:0]
	isList := s.ListKey != "" && string(s.key) == s.ListKey && !s.paged
	switch {
	case c == '[' && isList && s.lists < maxStreamDepth:
		s.lists++
		s.paged, s.inObject = true, false
	case c == '{' || c == '[':
		s.nested, s.expect = 1, keyPart
		return Member, nil
	case c == '"':
		s.inString = true
	case strings.IndexByte("}],:", c) >= 0:
		return s.unexpected(c, "a value")
	default:
		s.inWord, s.token = true, append(s.token, c)
	}
	return None, nil
}

// skipNested passes over a member's array or object, by its brackets alone.
func (s *Stream) skipNested() error {
	text := s.rest
	at := 0
	for ; at < len(text) && s.nested > 0; at++ {
		switch text[at] {
		case '"':
			end := stringEnd(text, at+1)
			if end == len(text) {
				s.rest, s.inString, s.token = text[at+1:], true, s.token[:0]
				return nil
			}
			at = end
		case '{', '[':
			s.nested++
			if s.nested+s.lists >= s.maxDepth() {
				s.rest = text[at+1:]
				return s.tooDeep()
			}
		case '}', ']':
			s.nested--
		}
	}
	s.rest = text[at:]
	return nil
}

// stringEnd returns the index of the quote that closes a string, or the text's length.
func stringEnd(text []byte, from int) int {
	for i := from; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i
		}
	}
	return len(text)
}

func (s *Stream) readWord() (Event, error) {
	end := bytes.IndexAny(s.rest, " \t,:\"[]{}")
	if end < 0 {
		end = len(s.rest)
	}
	s.token, s.rest = append(s.token, s.rest[:end]...), s.rest[end:]
	switch {
	case len(s.token) > maxToken:
		return None, s.tooLong("value")
	case len(s.rest) == 0:
		return None, nil // the next piece may have more of it
	}
	return s.endWord(), nil
}

func (s *Stream) endWord() Event {
	s.inWord, s.expect = false, keyPart
	if string(s.token) == "null" {
		s.token = s.token[:0]
	}
	return Member
}

func (s *Stream) readString() (Event, error) {
	content, rest, closed := bytes.Cut(s.rest, []byte(`"`))
	s.token, s.rest = append(s.token, content...), rest
	backslashes := len(s.token) - len(bytes.TrimRight(s.token, `\`))
	switch {
	case len(s.token) > maxToken:
		return None, s.tooLong("string")
	case !closed:
		return None, nil
	case backslashes%2 == 1:
		s.token = append(s.token, '"')
		return None, nil
	}
	return s.endString(), nil
}

func (s *Stream) endString() Event {
	s.inString = false
	if s.nested > 0 {
		return None
	}
	if bytes.IndexByte(s.token, '\\') >= 0 {
		var unescaped string
		if json.Unmarshal([]byte(`"`+string(s.token)+`"`), &unescaped) == nil {
			s.token = append(s.token[:0], unescaped...)
		}
	}
	if s.expect == valuePart {
		s.expect = keyPart
		return Member
	}
	s.key, s.expect = append(s.key[:0], s.token...), colonPart
	return None
}
