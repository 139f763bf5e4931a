package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// mostNesting bounds the objects and lists around a value. Deeper ones are ignored.
const mostNesting = 16

// errorKey is the member with which a program refuses a frame.
const errorKey = "error"

// parseAnswer reads a program's line of JSON. If a field is called error too, only a text there is a refusal.
func parseAnswer(line []byte, c Comparison, errorIsField bool) answer {
	var object map[string]any
	err := json.Unmarshal(quoteNonFinite(line), &object)
	// The only value that does not suit an empty interface is a number beyond a float64, which is left out.
	isTooLarge := errors.As(err, new(*json.UnmarshalTypeError))
	if err != nil && !isTooLarge || object == nil {
		return answer{failure: BadAnswer, detail: fault.Quote(bytes.TrimSpace(line))}
	}
	reason := object[errorKey]
	detail, isText := reason.(string)
	if isText || !errorIsField && reason != nil && reason != false {
		return answer{refused: true, detail: detail}
	}
	if !errorIsField {
		delete(object, errorKey)
	}
	values := Values{}
	if list, ok := object["readings"].([]any); ok && addReadings(values, list, c) {
		return answer{values: values}
	}
	for name, v := range object {
		flatten(values, name, v, mostNesting)
	}
	return answer{values: values}
}

// quoteNonFinite makes strings of the NaN and Infinity that Python writes.
func quoteNonFinite(line []byte) []byte {
	if !bytes.Contains(line, []byte("NaN")) && !bytes.Contains(line, []byte("Infinity")) {
		return line
	}
	var out []byte
	inString := false
	for len(line) > 0 {
		if word := leadingNonFinite(line); word != "" && !inString {
			out = strconv.AppendQuote(out, word)
			line = line[len(word):]
			continue
		}
		size := 1
		switch line[0] {
		case '\\':
			size = min(2, len(line)) // with the byte that it escapes
		case '"':
			inString = !inString
		}
		out = append(out, line[:size]...)
		line = line[size:]
	}
	return out
}

func leadingNonFinite(b []byte) string {
	for _, word := range [...]string{"NaN", "Infinity", "-Infinity"} {
		if bytes.HasPrefix(b, []byte(word)) {
			return word
		}
	}
	return ""
}

// flatten adds v under its name, or what lies within it, down to so many levels.
func flatten(values Values, name string, v any, levels int) {
	const longestName = 1000
	if levels == 0 || len(name) > longestName {
		return
	}
	switch v := v.(type) {
	case map[string]any:
		if digits, isBytes := v["hex"].(string); isBytes && len(v) == 1 {
			values[name] = Text(digits)
			return
		}
		for key, member := range v {
			flatten(values, name+"."+key, member, levels-1)
		}
	case []any:
		for i, element := range v {
			flatten(values, name+"["+strconv.Itoa(i)+"]", element, levels-1)
		}
	case float64:
		values[name] = Number(v)
	case bool:
		values[name] = Bool(v)
	case string:
		values[name] = Text(v)
	default:
		values[name] = Value{}
	}
}

// addReadings takes a list as the command's own decode prints it, and reports
// false for any other.
func addReadings(values Values, list []any, c Comparison) bool {
	for _, element := range list {
		r, _ := element.(map[string]any)
		name, named := r["name"].(string)
		if !named {
			return false
		}
		sample, _ := r["sample"].(float64)
		key := satcodec.Reading{Name: name, Sample: int(sample)}.Key()
		flatten(values, key, valueOfReading(r, c), 1)
	}
	return true
}

// valueOfReading chooses which of a reading's value, raw count and text to compare.
func valueOfReading(r map[string]any, c Comparison) any {
	chosen := r["value"]
	uncalibrated := chosen == nil && r["unit"] == nil
	if c == Raw || uncalibrated {
		chosen = r["raw"]
	}
	if chosen == nil && r["raw"] == nil {
		return r["text"]
	}
	return chosen
}
