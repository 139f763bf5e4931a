package xtce

import (
	"cmp"
	"encoding/hex"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/schema"
)

// A dataType is a parameter's or an argument's type, with what it has from its base types.
type dataType struct {
	line     []*element // the type itself, and then its bases
	kind     string     // such as Integer or Aggregate
	encoding *element   // such as an IntegerDataEncoding, or nil

	content *schema.Content // without any extent; nil for an array or an aggregate
	bits    int             // or unknown
	decode  *equation       // of an encoding that is no plain number
	meaning *schema.Meaning
	labels  *schema.Enum // of its values
	enum    *schema.Enum // the same, where the values are the counts
	unit    satcodec.Unit
	clock   *clock
	lacks   string // what is not supported in it, if anything

	members []*member
	item    *dataType
}

type member struct {
	*element
	of *dataType
}

func (t *dataType) child(tags ...string) *element {
	for _, e := range t.line {
		if found := e.child(tags...); found != nil {
			return found
		}
	}
	return nil
}

func (t *dataType) attribute(name string) string {
	for _, e := range t.line {
		if text := e.attribute(name); text != "" {
			return text
		}
	}
	return ""
}

func (t *dataType) member(name string) *member {
	i := slices.IndexFunc(t.members, func(m *member) bool { return m.name() == name })
	if i < 0 {
		return nil
	}
	return t.members[i]
}

// dataType returns nil after a fault.
func (b *builder) dataType(e *element, k kind) *dataType {
	if known := b.dataTypes[e]; known != nil || e == nil || !b.enter(e) {
		return known
	}
	defer b.leave()
	t := &dataType{line: b.basesOfType(e, k), bits: unknown}
	t.kind = strings.TrimSuffix(strings.TrimSuffix(e.tag, "ParameterType"), "ArgumentType")
	switch t.kind {
	case "Aggregate":
		b.checkList(t.child("MemberList").each("Member"))
		for _, m := range t.child("MemberList").each("Member") {
			t.members = append(t.members, &member{element: m, of: b.dataType(b.needType(m, "typeRef", k), k)})
		}
	case "Array":
		t.item = b.dataType(b.needType(e, "arrayTypeRef", k), k)
	default:
		b.readScalar(t)
	}
	if b.err != nil || b.pending != nil {
		return nil
	}
	b.dataTypes[e] = t
	return t
}

// needType takes a parameter's type for an argument too, as Yamcs does.
func (db *database) needType(e *element, attribute string, k kind) *element {
	if found := db.find(e, parameterTypeKind, e.attribute(attribute)); found != nil && db.find(e, k, e.attribute(attribute)) == nil {
		db.checkUnique(found)
		return found
	}
	return db.need(e, attribute, k)
}

func (db *database) basesOfType(e *element, k kind) (line []*element) {
	for e != nil {
		if slices.Contains(line, e) || len(line) == mostNesting {
			db.refuse(e, quote(e.name())+", which derives from itself or from too many", "a base type that ends")
			break
		}
		line = append(line, e)
		if e.attribute("baseType") == "" {
			break
		}
		e = db.needType(e, "baseType", k)
	}
	return line
}

// findEncoding lays an encoding over those of the base types, whose attributes it may leave out.
func (t *dataType) findEncoding() (merged *element) {
	for _, e := range t.line {
		holder := cmp.Or(e.child("Encoding", "Encodings"), e)
		own := holder.child("IntegerDataEncoding", "FloatDataEncoding", "StringDataEncoding", "BinaryDataEncoding")
		switch {
		case own == nil:
		case merged == nil:
			copied := *own
			merged = &copied
		case merged.tag == own.tag:
			merged.attributes = slices.Concat(merged.attributes, own.attributes)
			merged.children = slices.Concat(merged.children, own.children)
		}
	}
	return merged
}

func (b *builder) readScalar(t *dataType) {
	t.encoding = t.findEncoding()
	var units []string
	for _, unit := range t.child("UnitSet").all() {
		units = append(units, unitName(unit))
	}
	t.unit = satcodec.Unit(printable(strings.Join(units, " ")))
	if t.encoding == nil {
		t.lacks = "a type with no encoding"
	} else {
		b.readEncoding(t)
	}
	switch t.kind {
	case "Enumerated":
		b.readEnumeration(t)
	case "Boolean":
		t.readBoolean()
	case "AbsoluteTime", "RelativeTime":
		b.readTime(t)
	}
}

func unitName(unit *element) string {
	if power := unit.attribute("power"); power != "" && power != "1" {
		return unit.content() + "^" + power
	}
	return unit.content()
}

func (b *builder) readEnumeration(t *dataType) {
	type span struct {
		low, high float64
		label     string
	}
	var states []satcodec.State
	var spans []span
	for _, e := range t.child("EnumerationList").each("Enumeration") {
		raw, ok := parseInteger(e.attribute("value"))
		if !ok {
			b.refuse(e, quote(e.attribute("value")), "an integer")
			return
		}
		states = append(states, satcodec.State{Raw: raw.Int64(), Name: e.attribute("label")})
		low := b.real(e, "value", 0)
		if high := b.real(e, "maxValue", low); high > low || t.meaning != nil {
			spans = append(spans, span{low: low, high: high, label: e.attribute("label")})
		}
	}
	t.labels = schema.NewEnum(states)
	if t.content != nil && t.content.Kind == schema.Integer && t.meaning == nil {
		t.enum = t.labels
	}
	if spans != nil {
		t.ownMeaning().Describe = func(value float64) string {
			i := slices.IndexFunc(spans, func(s span) bool { return s.low <= value && value <= s.high })
			if i < 0 {
				return ""
			}
			return spans[i].label
		}
	}
}

func (t *dataType) ownMeaning() *schema.Meaning {
	if t.meaning == nil {
		t.meaning = new(schema.Meaning)
	}
	return t.meaning
}

func (t *dataType) readBoolean() {
	no, yes := cmp.Or(t.attribute("zeroStringValue"), "False"), cmp.Or(t.attribute("oneStringValue"), "True")
	t.labels = schema.NewEnum([]satcodec.State{{Raw: 0, Name: no}, {Raw: 1, Name: yes}})
	switch {
	case t.content == nil:
	case t.content.Kind == schema.Text:
		t.ownMeaning().Parse = func(text string) (float64, bool) {
			raw, found := t.labels.Value(text)
			return float64(raw), found
		}
	case t.content.Kind == schema.Integer && t.content.Bits == 1:
		t.enum = t.labels
	default:
		if t.content.Kind == schema.Integer && t.meaning == nil {
			t.enum = t.labels
		}
		t.ownMeaning().Describe = func(value float64) string {
			if value == 0 {
				return no
			}
			return yes
		}
	}
}

func (t *dataType) isCalibrated() bool { return t.meaning != nil && t.meaning.Equation != nil }

// isComparable reports whether a field's value can stand in a condition.
func (t *dataType) isComparable(isRaw bool) bool {
	if t.content == nil || t.hasLeadingSize() {
		return false
	}
	return isRaw || t.meaning == nil || !t.meaning.Uncalibrated && t.encoding.child("ContextCalibratorList") == nil
}

// wireKind returns the kind of the type's values on the wire, or of those in the file if it has no encoding.
func (t *dataType) wireKind() schema.Kind {
	if t.content != nil {
		return t.content.Kind
	}
	kinds := map[string]schema.Kind{"String": schema.Text, "Binary": schema.Bytes, "Float": schema.Float, "Aggregate": schema.Record, "Array": schema.List}
	return cmp.Or(kinds[t.kind], schema.Integer)
}

func (t *dataType) isNumber() bool {
	return t.wireKind() == schema.Integer || t.wireKind() == schema.Float
}

// constant reads a value to compare a field with.
func (t *dataType) constant(text string, isRaw bool) (constant *schema.Expr, ok bool) {
	switch t.wireKind() {
	case schema.Text:
		return schema.String(text), true
	case schema.Bytes:
		b, err := parseHex(text)
		return schema.Binary(b), err == nil
	}
	if raw, isLabel := t.label(text); isLabel {
		return schema.Int(raw), true
	}
	if n, isInteger := parseInteger(text); isInteger {
		return schema.BigInt(n), true
	}
	if seconds, isTime := t.clock.parse(text); isTime && !isRaw {
		return schema.Real(seconds), true
	}
	x, ok := parseNumber(text)
	return schema.Real(x), ok
}

// label returns the value of a state's name, or of true or false.
func (t *dataType) label(text string) (raw int64, found bool) {
	if t.labels == nil {
		return 0, false
	}
	raw, found = t.labels.Value(text)
	if found || t.kind != "Boolean" {
		return raw, found
	}
	for _, s := range t.labels.States {
		if strings.EqualFold(s.Name, text) || strings.EqualFold(strconv.FormatBool(s.Raw == 1), text) {
			return s.Raw, true
		}
	}
	return 0, false
}

// parseInteger reads decimal, or another base after 0x, 0o or 0b.
func parseInteger(text string) (n *big.Int, ok bool) {
	const mostDigits = 100
	text = strings.TrimSpace(text)
	if len(text) > mostDigits {
		return nil, false
	}
	if strings.ContainsAny(text, "xXoObB") {
		return new(big.Int).SetString(text, 0)
	}
	return new(big.Int).SetString(text, 10)
}

// parseNumber takes only finite numbers.
func parseNumber(text string) (x float64, ok bool) {
	if n, isInteger := parseInteger(text); isInteger {
		x, _ = n.Float64()
		return x, true
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

func parseHex(text string) ([]byte, error) {
	return hex.DecodeString(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "0x"))
}
