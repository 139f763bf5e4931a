package capture

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/jsonscan"
)

// A jsonBlock reads objects that stand alone, in an array, or in a page's "results".
type jsonBlock struct {
	jsonscan.Stream
	ownsLine  bool // the line's further pieces are JSON
	wholeLine bool // the line came in one piece
	object    jsonObject
}

// A jsonObject has the members that matter.
type jsonObject struct {
	start                 entry // its line, and that line's time
	frame, time, text     []byte
	hasFrame, base64      bool
	hasSatellite, hasType bool
	other                 bool // it is a page, or one of our error lines
}

const pageList = "results"

// startsJSON tells JSON from a log line such as "[0] …" or a list such as "{0x82, …".
func startsJSON(text []byte) bool {
	rest := bytes.TrimLeft(text, "[{ \t")
	opening := trim(text[:len(text)-len(rest)])
	switch {
	case len(opening) == 0:
		return false
	case len(rest) == 0 || len(opening) > MaxDepth:
		return true
	case opening[len(opening)-1] == '{':
		return rest[0] == '"' || rest[0] == '}'
	}
	return len(opening) == 1 && string(trim(rest)) == "]"
}

// frameMember is a JSON member that holds a frame.
var frameMember = pattern(`(?:^|")(?i:frame|hex|pdu)":\s*"`)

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
	d.json.Feed(text, d.json.wholeLine)
	d.json.ownsLine = !d.json.wholeLine
}

// continueJSON takes a further line of the open JSON, or else ends that.
func (d *textDecoder) continueJSON(l *line) bool {
	j := &d.json
	if !j.Open() || len(l.text) == 0 {
		return j.Open()
	}
	if !j.goesOnWith(l) {
		d.endJSON("other text")
		return false
	}
	if hasPrefix(l.exact, "{") {
		if err := j.Interrupt(); err != nil {
			d.fail(j.object.start.line, err)
		}
	}
	d.feedLine(l)
	return true
}

// goesOnWith reports whether a line is more JSON, sound or damaged.
func (j *jsonBlock) goesOnWith(l *line) bool {
	first := l.text[0]
	hasKey := bytes.Contains(l.text, []byte(`":`))
	switch {
	case first == '{' || first == '[' && !j.InObject():
		return startsJSON(l.text)
	case strings.IndexByte("}[],:", first) >= 0:
		return true
	case !j.InObject():
		return hasKey && (first == '"' || j.Recovering())
	case first == '"' || j.InValue() && isJSONWord(l.text):
		return true
	}
	isIndented := hasPrefix(l.exact, " ", "\t")
	return isIndented && !looksLikeData(l.text) // a damaged member
}

func isJSONWord(text []byte) bool {
	const longestNumber = 32
	word, _, _ := bytes.Cut(text, []byte(","))
	return len(word) < longestNumber && json.Valid(bytes.TrimRight(word, "]} "))
}

// jsonLine returns the line that an error belongs to.
func (d *textDecoder) jsonLine() int {
	if d.json.InObject() {
		return d.json.object.start.line
	}
	return d.lines.number
}

// endJSON reports JSON that is cut short.
func (d *textDecoder) endJSON(found string) {
	line := d.jsonLine()
	if err := d.json.End(found); err != nil {
		d.fail(line, err)
	}
}

// resumeJSON takes the next event of the piece that was fed.
func (d *textDecoder) resumeJSON() {
	o, line := &d.json.object, d.jsonLine()
	event, err := d.json.Next()
	switch {
	case err != nil:
		d.fail(line, err)
	case event == jsonscan.ObjectStart:
		*o = jsonObject{start: entry{line: d.lines.number}, frame: o.frame[:0], time: o.time[:0], text: o.text[:0]}
		o.start.Time, o.start.err = d.timeOf(&d.line)
	case event == jsonscan.ListEnd:
		*o = jsonObject{start: entry{line: d.lines.number}, other: true}
	case event == jsonscan.Member:
		o.set(d.json.Member())
	case event == jsonscan.ObjectEnd:
		d.giveObject(o)
	}
}

func (o *jsonObject) set(key, value []byte) {
	switch string(key) {
	case "frame", "hex", "pdu":
		o.frame = append(o.frame[:0], value...)
		o.hasFrame, o.base64 = true, string(key) == "pdu"
	case "timestamp", "received", "time":
		o.time = append(o.time[:0], value...)
	case "cw":
		o.text = append(o.text[:0], value...)
	case "satellite":
		o.hasSatellite = true
	case "type":
		o.hasType = true
	case pageList, "error":
		o.other = true
	}
}

func (d *textDecoder) giveObject(o *jsonObject) {
	e := o.start
	e.isResult = o.hasSatellite && o.hasType
	if len(o.time) > 0 {
		e.Time, e.err = d.clock.parse(o.time)
	}
	switch {
	case o.base64:
		var err error
		e.Data, err = base64.StdEncoding.AppendDecode(d.data[:0], o.frame)
		if err != nil {
			e.err = layer.Syntax("pdu", fault.None, fault.Quote(o.frame), "base64")
		}
		e.err = cmp.Or(e.err, checkSize(len(e.Data)))
		e.Time = cmp.Or(e.Time, d.options.timeInName()) // where a SatNOGS station has it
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
