package capture

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A jsonBlock reads objects that stand alone, in an array, or in a page's "results".
// It has its own scanner, because encoding/json can neither bound its memory nor go
// on after an error.
type jsonBlock struct {
	rest      []byte // of the piece that is being read
	endsLine  bool   // that piece is the last of its line
	ownsLine  bool   // the line's further pieces are JSON
	wholeLine bool   // the line came in one piece

	lists      int  // arrays that are open around the objects
	paged      bool // the innermost is a page's results
	inObject   bool
	nested     int // levels that are open inside the object
	expect     jsonPart
	inString   bool
	inWord     bool
	recovering bool // after an error, until the next object
	lastMark   byte // the last that was passed over in recovery

	token  []byte
	value  *[]byte // where the member's value goes; nil if it does not matter
	isList bool    // the member is a page's results
	object jsonObject
}

// A jsonPart is what comes next in an object.
type jsonPart uint8

const (
	jsonKey jsonPart = iota
	jsonColon
	jsonValue
)

// A jsonObject has the members that matter.
type jsonObject struct {
	start             entry // its line, and that line's time
	frame, time, text []byte
	hasFrame, base64  bool
	other             bool // it is a page, or one of our error lines
}

func (j *jsonBlock) busy() bool { return len(j.rest) > 0 || j.endsLine }
func (j *jsonBlock) open() bool { return j.lists > 0 || j.inObject || j.recovering }

// startsJSON tells JSON from a log line such as "[0] …" or a list such as "{0x82, …".
func startsJSON(text []byte) bool {
	var innermost byte
	for depth := 0; len(text) > 0 && depth <= MaxDepth; text = text[1:] {
		switch c := text[0]; {
		case c == '[' || c == '{':
			innermost = c
			depth++
		case !isSpace(c):
			return innermost == '{' && (c == '"' || c == '}') || innermost == '[' && c == ']' && depth == 1 && len(trim(text)) == 1
		}
	}
	return innermost != 0
}

// hasFrameMember reports whether text has a JSON member that holds a frame.
func hasFrameMember(text []byte) bool {
	for {
		before, after, found := bytes.Cut(text, []byte(`":`))
		if !found {
			return false
		}
		name := before[bytes.LastIndexByte(before, '"')+1:]
		if isOneOf(name, []string{"frame", "hex", "pdu"}) && hasPrefix(trimLeft(after), `"`) {
			return true
		}
		text = after
	}
}

func (d *textDecoder) takeJSON(l *line) bool {
	if !startsJSON(l.text) && d.options.Form != JSON {
		return false
	}
	d.feedLine(l)
	return true
}

func (d *textDecoder) feedLine(l *line) {
	text := l.text
	if !d.json.wholeLine {
		text = bytes.TrimPrefix(l.exact, []byte("\uFEFF")) // its last spaces may be inside a string
	}
	d.feedJSON(text, d.json.wholeLine)
}

// continueJSON takes a further line of the open JSON, or else ends that.
func (d *textDecoder) continueJSON(l *line) bool {
	j := &d.json
	if !j.open() || len(l.text) == 0 {
		return j.open()
	}
	switch first := l.text[0]; {
	case first == '{' && !startsJSON(l.text), first == '[' && !j.inObject && !startsJSON(l.text):
	case first == '{' && j.inObject && hasPrefix(l.exact, "{") && (j.expect != jsonValue || j.nested > 0):
		d.abandonJSON(layer.Syntax("JSON", fault.None, "the next line's object", "the end of this one"))
		fallthrough
	case strings.IndexByte("{}[],:", first) >= 0, first == '"' && (j.inObject || bytes.Contains(l.text, []byte(`":`))),
		j.inObject && (j.nested > 0 || j.expect == jsonValue) && isJSONWord(l.text):
		d.feedLine(l)
		return true
	case j.inObject && len(l.exact) > 0 && isSpace(l.exact[0]) && !looksLikeData(l.text), j.recovering && bytes.Contains(l.text, []byte(`":`)):
		d.feedLine(l) // a damaged member
		return true
	}
	d.endJSON("other text")
	return false
}

func isJSONWord(text []byte) bool {
	word, _, _ := bytes.Cut(text, []byte(","))
	return len(word) < 32 && json.Valid(bytes.TrimRight(word, "]} "))
}

// endJSON reports JSON that is cut short.
func (d *textDecoder) endJSON(found string) {
	switch j := &d.json; {
	case j.recovering:
	case j.inObject:
		d.fail(j.object.start.line, layer.New(satcodec.ErrLength, "JSON", fault.None, found, "the rest of an object"))
	case j.lists > 0:
		d.fail(d.lines.number, layer.Syntax("JSON", fault.None, found, "]"))
	}
	d.json = jsonBlock{wholeLine: d.json.wholeLine}
}

func (d *textDecoder) feedJSON(text []byte, endsLine bool) {
	d.json.rest, d.json.endsLine, d.json.ownsLine = text, endsLine, !endsLine
}

// resumeJSON reads until there is something to give, or the piece ends.
func (d *textDecoder) resumeJSON() {
	j := &d.json
	for len(j.rest) > 0 && len(d.queue) == 0 {
		switch {
		case j.recovering:
			j.recover()
		case j.inString:
			d.readString()
		case j.inWord:
			d.readWord()
		default:
			c := j.rest[0]
			j.rest = j.rest[1:]
			d.readMark(c)
		}
	}
	if len(j.rest) > 0 || !j.endsLine || len(d.queue) > 0 {
		return
	}
	switch {
	case j.inString:
		d.abandonJSON(layer.Syntax("JSON", fault.None, "the end of the line", "a closing quote"))
	case j.inWord:
		j.endWord()
	}
	j.endsLine, j.lastMark = false, ','
}

// recover skips to where the next object may start. Objects that stand alone hold
// others, so there it must be the start of a line.
func (j *jsonBlock) recover() {
	for i, c := range j.rest {
		if c == '{' && (j.lastMark == ',' || j.lastMark == '[') {
			j.rest, j.recovering = j.rest[i:], false
			return
		}
		if j.lists == 0 {
			break
		}
		if !isSpace(c) {
			j.lastMark = c
		}
	}
	if j.lists == 0 {
		j.lastMark = 0
	}
	j.rest = nil
}

func (d *textDecoder) abandonJSON(cause error) {
	j := &d.json
	line := d.lines.number
	if j.inObject {
		line = j.object.start.line
	}
	d.fail(line, cause)
	j.inObject, j.inString, j.inWord, j.nested, j.recovering = false, false, false, 0, true
	j.lastMark = ','
	if len(j.rest) > 0 {
		j.lastMark = 0
	}
}

func (d *textDecoder) unexpected(c byte, want string) {
	d.abandonJSON(layer.Syntax("JSON", fault.None, fault.Quote([]byte{c}), want))
}

func (d *textDecoder) tooDeep() {
	d.abandonJSON(layer.New(satcodec.ErrLength, "JSON", fault.None, "deeper nesting", "at most "+strconv.Itoa(MaxDepth)+" levels"))
}

// readMark takes a byte that is outside any string or word.
func (d *textDecoder) readMark(c byte) {
	switch j := &d.json; {
	case isSpace(c):
	case !j.inObject:
		d.readOutside(c)
	case j.nested > 0 || j.expect == jsonValue:
		d.readValue(c)
	case j.expect == jsonColon && c == ':':
		j.expect = jsonValue
	case j.expect == jsonColon:
		d.unexpected(c, "one of :")
	case c == '"':
		j.inString, j.token = true, j.token[:0]
	case c == '}':
		d.endObject()
	case c != ',':
		d.unexpected(c, `one of ",}`)
	}
}

func (d *textDecoder) readOutside(c byte) {
	j, o := &d.json, &d.json.object
	switch {
	case c == '{':
		*o = jsonObject{start: entry{line: d.lines.number}, frame: o.frame[:0], time: o.time[:0], text: o.text[:0]}
		o.start.Time, o.start.err = d.timeOf(&d.line)
		j.inObject, j.expect = true, jsonKey
	case c == '[' && j.lists < MaxDepth:
		j.lists++
	case c == '[':
		d.tooDeep()
	case c == ']' && j.lists > 0:
		j.lists--
		if j.paged {
			*o = jsonObject{start: entry{line: d.lines.number}, other: true}
			j.paged, j.inObject, j.expect = false, true, jsonKey
		}
	case c != ',':
		d.unexpected(c, "an object")
	}
}

// readValue keeps a string or a number, and passes over anything else.
func (d *textDecoder) readValue(c byte) {
	switch j := &d.json; {
	case c == '[' && j.nested == 0 && j.isList && !j.paged:
		j.lists++
		j.paged, j.inObject = true, false
	case c == '"':
		j.inString, j.token = true, j.token[:0]
	case c == '{' || c == '[':
		j.nested++
		if j.nested+j.lists >= MaxDepth {
			d.tooDeep()
		}
	case (c == '}' || c == ']') && j.nested > 0:
		j.nested--
		j.expect = jsonKey
	case j.nested > 0:
	case strings.IndexByte("}],:", c) >= 0:
		d.unexpected(c, "a value")
	default:
		j.inWord, j.token = true, append(j.token[:0], c)
	}
}

func (d *textDecoder) readWord() {
	j := &d.json
	end := bytes.IndexAny(j.rest, " \t,:\"[]{}")
	ended := end >= 0
	if !ended {
		end = len(j.rest)
	}
	j.token, j.rest = append(j.token, j.rest[:end]...), j.rest[end:]
	if len(j.token) > MaxLine {
		d.abandonJSON(tooLong("JSON value", MaxLine))
	} else if ended {
		j.endWord()
	}
}

func (j *jsonBlock) endWord() {
	j.inWord = false
	if string(j.token) == "null" {
		j.token = j.token[:0]
	}
	j.endValue()
}

func (j *jsonBlock) endValue() {
	if j.value != nil {
		*j.value = append((*j.value)[:0], j.token...)
	}
	j.expect = jsonKey
}

func (d *textDecoder) readString() {
	j := &d.json
	part, rest, closed := bytes.Cut(j.rest, []byte(`"`))
	j.token, j.rest = append(j.token, part...), rest
	if len(j.token) > MaxLine {
		d.abandonJSON(tooLong("JSON string", MaxLine))
		return
	}
	if !closed {
		return
	}
	if backslashes := len(j.token) - len(bytes.TrimRight(j.token, `\`)); backslashes%2 == 1 {
		j.token = append(j.token, '"')
		return
	}
	j.inString = false
	var unescaped string
	if j.nested == 0 && bytes.IndexByte(j.token, '\\') >= 0 && json.Unmarshal([]byte(`"`+string(j.token)+`"`), &unescaped) == nil {
		j.token = append(j.token[:0], unescaped...)
	}
	switch {
	case j.nested > 0:
	case j.expect == jsonValue:
		j.endValue()
	default:
		j.startMember()
	}
}

func (j *jsonBlock) startMember() {
	j.value, j.isList, j.expect = nil, false, jsonColon
	switch o := &j.object; string(j.token) {
	case "frame", "hex":
		j.value, o.hasFrame, o.base64 = &o.frame, true, false
	case "pdu":
		j.value, o.hasFrame, o.base64 = &o.frame, true, true
	case "timestamp", "received", "time":
		j.value = &o.time
	case "cw":
		j.value = &o.text
	case "results":
		j.isList, o.other = true, true
	case "error":
		o.other = true
	}
}

func (d *textDecoder) endObject() {
	o := &d.json.object
	d.json.inObject = false
	e := o.start
	if len(o.time) > 0 {
		e.Time, e.err = d.clock.parse(o.time)
	}
	switch {
	case o.base64:
		var err error
		if e.Data, err = base64.StdEncoding.AppendDecode(d.data[:0], o.frame); err != nil {
			e.err = layer.Syntax("pdu", fault.None, fault.Quote(o.frame), "base64")
		}
		// A SatNOGS station has the time in the file's name.
		e.Time, e.err = cmp.Or(e.Time, TimeInName(d.options.Name)), cmp.Or(e.err, checkSize(len(e.Data)))
		d.give(e)
	case o.hasFrame:
		d.giveHex(e, o.frame)
	case len(o.text) > 0:
		e.Data, e.IsText = o.text, true
		d.give(e)
	case !o.other:
		d.fail(e.line, layer.Syntax("JSON", fault.None, "an object with no frame", `"frame", "hex" or "pdu"`))
	}
}
