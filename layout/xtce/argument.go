package xtce

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// A word is a value as it is spelt on a command line, which does not say whether it is a number.
type word string

// spelling returns what a user's text stands for: a word, or for an array or an aggregate its JSON.
func spelling(t *dataType, text string) any {
	isQuoted := t.labels != nil && strings.HasPrefix(text, `"`)
	if t.content != nil && !isQuoted {
		return word(text)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var value any
	if decoder.Decode(&value) != nil || decoder.More() || value == nil {
		return word(text)
	}
	return value
}

func unfit(path, found, want string) error {
	return fault.Layer("").Unfit(path, fault.None, found, want)
}

// A valuer turns what was given for one argument into the values on the wire.
type valuer struct {
	assigned  []assignment
	isMeasure func(members []string) bool
}

// value takes nil for what was left out. path names it in an error, and members is the way to it.
func (v valuer) value(t *dataType, given any, path string, members []string) (any, error) {
	for _, a := range v.assigned {
		if slices.Equal(a.members, members) {
			return t.rawValue(a.text, path, a.isRaw)
		}
	}
	switch {
	case t.kind == "Aggregate":
		return v.aggregate(t, given, path, members)
	case given == nil && v.isMeasure(members):
		return nil, nil
	case given == nil:
		return nil, fault.Layer("").Syntax(path, fault.None, "no value", t.allowed())
	case t.kind == "Array":
		return v.array(t, given, path, members)
	}
	switch given := given.(type) {
	case word:
		return t.scalar(string(given), path)
	case json.Number, bool:
		return t.scalar(fmt.Sprint(given), path)
	case string:
		if _, isLabel := t.label(given); isLabel || t.labels == nil {
			return t.scalar(given, path)
		}
	}
	return nil, unfit(path, quote(fmt.Sprint(given)), t.allowed())
}

func (v valuer) aggregate(t *dataType, given any, path string, members []string) (any, error) {
	object, isObject := given.(map[string]any)
	if given != nil && !isObject {
		return nil, unfit(path, quote(fmt.Sprint(given)), t.allowed())
	}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		if t.member(key) == nil {
			return nil, fault.Layer("").New(satcodec.ErrUnknown, path, fault.None, "the member "+quote(key), t.allowed())
		}
	}
	values := map[string]any{}
	for _, m := range t.members {
		title, inner := printable(m.name()), append(slices.Clip(members), m.name())
		one := object[m.name()]
		if initial := m.initial(); one == nil && initial != "" && !v.isMeasure(inner) {
			one = spelling(m.of, initial)
		}
		value, err := v.value(m.of, one, path+"."+title, inner)
		if err != nil {
			return nil, err
		}
		if value != nil {
			values[title] = value
		}
	}
	return values, nil
}

func (m *member) initial() string {
	return cmp.Or(m.attribute("initialValue"), m.of.attribute("initialValue"))
}

func (v valuer) array(t *dataType, given any, path string, members []string) (any, error) {
	list, isList := given.([]any)
	if !isList {
		return nil, unfit(path, quote(fmt.Sprint(given)), t.allowed())
	}
	values := make([]any, len(list))
	for i, one := range list {
		value, err := valuer{isMeasure: v.isMeasure}.value(t.item, one, fmt.Sprintf("%s[%d]", path, i), members)
		if err != nil {
			return nil, err
		}
		values[i] = value
		if t.item.kind == "Array" {
			values[i] = map[string]any{itemName: value}
		}
	}
	return values, nil
}

// hasDefaults reports whether each member of an aggregate has a value without the user.
func (t *dataType) hasDefaults(assigned []assignment) bool {
	if t.kind != "Aggregate" {
		return false
	}
	_, err := valuer{assigned: assigned, isMeasure: func([]string) bool { return false }}.value(t, nil, "", nil)
	return err == nil
}

// rawValue converts a value that the definition itself states.
func (t *dataType) rawValue(text, path string, isRaw bool) (any, error) {
	if n, isInteger := parseInteger(text); isRaw && isInteger {
		return json.Number(n.String()), nil
	}
	return valuer{isMeasure: func([]string) bool { return false }}.value(t, spelling(t, text), path, nil)
}

// rawText spells a value on the wire as a file would.
func rawText(value any) string { return fmt.Sprint(value) }

func (t *dataType) scalar(text, path string) (value any, err error) {
	switch t.content.Kind {
	case schema.Text:
		value, err = t.textValue(text, path)
	case schema.Bytes:
		value, err = t.bytesValue(text, path)
	default:
		value, err = t.numberValue(text, path)
	}
	if t.hasLeadingSize() {
		value = map[string]any{valueName: value}
	}
	return value, err
}

func (t *dataType) textValue(text, path string) (string, error) {
	if t.labels != nil {
		raw, isLabel := t.label(text)
		i := slices.IndexFunc(t.labels.States, func(s satcodec.State) bool { return s.Raw == raw })
		if !isLabel {
			return "", unfit(path, quote(text), t.allowed())
		}
		return t.labels.States[i].Name, nil
	}
	if t.kind != "String" {
		x, isNumber := parseNumber(text)
		if !isNumber {
			return "", unfit(path, quote(text), t.allowed())
		}
		return text, t.checkRange(path, x, x)
	}
	if !utf8.ValidString(text) {
		return "", unfit(path, quote(text), "UTF-8")
	}
	return text, t.checkSize(path, utf8.RuneCountInString(text))
}

func (t *dataType) bytesValue(text, path string) (string, error) {
	b, err := parseHex(text)
	if err != nil {
		return "", unfit(path, quote(text), t.allowed())
	}
	return hex.EncodeToString(b), t.checkSize(path, len(b))
}

func (t *dataType) checkSize(path string, size int) error {
	if r := t.sizeRange(); !r.has(float64(size)) {
		return unfit(path, "a size of "+strconv.Itoa(size), r.String())
	}
	return nil
}

// numberValue returns the count that comes nearest to a value, within the valid range.
func (t *dataType) numberValue(text, path string) (json.Number, error) {
	x, isKnown := t.numberOf(text)
	if !isKnown {
		return "", unfit(path, quote(text), t.allowed())
	}
	if t.encoding.child("ContextCalibratorList") != nil {
		return "", unfit(path, "a calibration that depends on a context", "only the XTCE that is supported")
	}
	raw, err := t.meaning.RawOf(t.content, x)
	if n, isInteger := parseInteger(text); isInteger && !t.isCalibrated() && err == nil {
		if _, isLabel := t.label(text); !isLabel {
			raw = n.String() // a float would round it
		}
	}
	count, _ := parseNumber(raw)
	if t.clock != nil && t.content.Kind == schema.Integer && count != math.Trunc(count) {
		raw = strconv.FormatFloat(math.Round(count), 'f', 0, 64)
	}
	if e := fault.As(err); e != nil && t.allowedSpan() == everything() {
		return "", unfit(path, quote(text), e.Want) // the search for a count has seen what there is
	}
	isTimeBeyondBits := t.clock != nil && t.content.Kind == schema.Integer && !t.countRange().has(math.Round(count))
	if err != nil || isTimeBeyondBits {
		return "", unfit(path, quote(text), t.allowed())
	}
	if err := t.checkRange(path, x, count); err != nil {
		return "", err
	}
	raw, isInside := t.roundInside(x, raw)
	if !isInside {
		return "", unfit(path, quote(text)+", which has no count in the valid range", t.allowed())
	}
	return json.Number(raw), nil
}

// numberOf reads a label, a time or a number. That of an enumeration must have a label.
func (t *dataType) numberOf(text string) (x float64, ok bool) {
	if raw, isLabel := t.label(text); isLabel {
		return float64(raw), true
	}
	if seconds, isTime := t.clock.parse(text); isTime {
		return seconds, true
	}
	x, ok = parseNumber(text)
	if t.labels != nil {
		ok = ok && slices.ContainsFunc(t.labels.States, func(s satcodec.State) bool { return float64(s.Raw) == x })
	}
	return x, ok
}
