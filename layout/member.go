package layout

import (
	"encoding/json"
	"reflect"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// clone returns a pointer to a shallow copy of a message that is a struct, or points to one.
func clone(m satcodec.Message) satcodec.Message {
	original := reflect.Indirect(reflect.ValueOf(m))
	copied := reflect.New(original.Type())
	copied.Elem().Set(original)
	return copied.Interface().(satcodec.Message)
}

// member returns the part of a message that has a path such as "Wheel[1].Speed". It returns
// the zero Value if there is none.
func member(m satcodec.Message, path string) reflect.Value {
	v := reflect.Indirect(reflect.ValueOf(m))
	for _, step := range strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(".[]", r) }) {
		index, err := strconv.Atoi(step)
		isIndex := err == nil
		isList := v.Kind() == reflect.Array || v.Kind() == reflect.Slice
		switch {
		case isIndex && isList && index >= 0 && index < v.Len():
			v = v.Index(index)
		case !isIndex && v.Kind() == reflect.Struct:
			v = v.FieldByName(step)
		default:
			return reflect.Value{}
		}
	}
	return v
}

// splitJSON returns the parts of an array or an object, under steps such as "[0]" and ".X".
// Each is spelt as on a command line, so a string has no quotes.
func splitJSON(text string) (parts map[string]string, ok bool) {
	var elements []json.RawMessage
	var members map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &elements) != nil && json.Unmarshal([]byte(text), &members) != nil {
		return nil, false
	}
	parts = map[string]string{}
	for i, element := range elements {
		parts["["+strconv.Itoa(i)+"]"] = unquote(element)
	}
	for name, value := range members {
		parts["."+name] = unquote(value)
	}
	return parts, true
}

func unquote(value json.RawMessage) string {
	text := string(value)
	_ = json.Unmarshal(value, &text) // what is no string stays as it is
	return text
}
