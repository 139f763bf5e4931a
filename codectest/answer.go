package codectest

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// mostNesting bounds the objects and lists around a value. Deeper ones are ignored.
const mostNesting = 16

// parseAnswer reads a program's line of JSON.
func parseAnswer(line []byte, c Comparison) answer {
	var object map[string]any
	if json.Unmarshal(quoteNonFinite(line), &object) != nil || object == nil {
		return answer{failure: BadAnswer, detail: fault.Quote(bytes.TrimSpace(line))}
	}
	switch reason := object["error"].(type) {
	case nil:
	case string:
		return answer{refused: true, detail: reason}
	default:
		if reason != false {
			return answer{refused: true}
		}
	}
	delete(object, "error")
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
	words := []string{"NaN", "Infinity", "-Infinity"}
	for i, quoted := 0, false; i < len(line); i++ {
		word := slices.IndexFunc(words, func(w string) bool { return !quoted && bytes.HasPrefix(line[i:], []byte(w)) })
		switch {
		case word >= 0:
			out = strconv.AppendQuote(out, words[word])
			i += len(words[word]) - 1
		case line[i] == '\\' && i+1 < len(line):
			out = append(out, line[i:i+2]...)
			i++
		default:
			quoted = quoted != (line[i] == '"')
			out = append(out, line[i])
		}
	}
	return out
}

func flatten(values Values, name string, v any, levels int) {
	const longestName = 1000
	if levels == 0 || len(name) > longestName {
		return
	}
	switch v := v.(type) {
	case map[string]any:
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
		number := r["value"]
		if c == Raw || number == nil && r["unit"] == nil {
			number = r["raw"]
		}
		if number == nil && r["raw"] == nil {
			number = r["text"]
		}
		sample, _ := r["sample"].(float64)
		flatten(values, satcodec.Reading{Name: name, Sample: int(sample)}.Key(), number, 1)
	}
	return true
}
