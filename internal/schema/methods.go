package schema

import (
	"bytes"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// The methods that the solver can undo.
const (
	integerMethod   = "to_i"
	substringMethod = "substring"
	lengthMethod    = "length"
	sizeMethod      = "size"
)

// A method is what a name after a dot does with a value that is no record.
type method struct {
	name      string
	of        []Kind
	arguments []Kind
	result    Kind // if absent, that of an item
	run       func(m *machine, e *Expr, of value) value
}

func methods() []method {
	sequences := []Kind{List, Bytes}
	return []method{
		{name: integerMethod, of: []Kind{Integer, Float, Bool, Text}, result: Integer, run: (*machine).toInteger},
		{name: integerMethod, of: []Kind{Text}, arguments: []Kind{Integer}, result: Integer, run: (*machine).toInteger},
		{name: "to_s", of: []Kind{Integer}, result: Text, run: (*machine).toDigits},
		{name: "to_s", of: []Kind{Bytes}, arguments: []Kind{Text}, result: Text, run: (*machine).toText},
		{name: lengthMethod, of: []Kind{Text, Bytes}, result: Integer, run: (*machine).sizeOf},
		{name: sizeMethod, of: []Kind{List, Bytes, Stream}, result: Integer, run: (*machine).sizeOf},
		{name: "reverse", of: []Kind{Text}, result: Text, run: (*machine).reverse},
		{name: substringMethod, of: []Kind{Text}, arguments: []Kind{Integer, Integer}, result: Text, run: (*machine).substring},
		{name: "first", of: sequences, run: func(m *machine, _ *Expr, of value) value { return m.itemOf(of, signed(0)) }},
		{name: "last", of: sequences, run: func(m *machine, _ *Expr, of value) value { return m.itemOf(of, signed(-1)) }},
		{name: "min", of: sequences, run: func(m *machine, _ *Expr, of value) value { return m.extreme(of, Less) }},
		{name: "max", of: sequences, run: func(m *machine, _ *Expr, of value) value { return m.extreme(of, Greater) }},
		{name: "pos", of: []Kind{Stream}, result: Integer, run: (*machine).positionOf},
		{name: "eof", of: []Kind{Stream}, result: Bool, run: (*machine).isAtEnd},
	}
}

func (c *compiler) compileMethod(e *Expr, in context) {
	of, arguments := e.Operands[0], e.Operands[1:]
	all := methods()
	i := slices.IndexFunc(all, func(m method) bool {
		return m.name == e.Name && len(m.arguments) == len(arguments) && of.Class.mayBe(m.of...)
	})
	if i < 0 {
		found := "the name " + fault.Quote(e.Name) + " with " + fault.Count(len(arguments), "argument")
		c.fail(e.Source, satcodec.ErrUnknown, in.key, found, "a method of "+of.Class.Kind.String())
		return
	}
	chosen := all[i]
	for i, argument := range arguments {
		c.expect(argument, in, chosen.arguments[i])
	}
	if chosen.result == Text && slices.Contains(chosen.of, Bytes) {
		c.compileCharset(e, in)
	}
	e.Class = Class{Kind: chosen.result}
	if chosen.result == absent {
		e.Class = of.Class.item()
	}
	e.run = func(m *machine) value {
		v := of.run(m)
		switch {
		case m.failed:
		case slices.Contains(chosen.of, v.kind):
			return chosen.run(m, e, v)
		case v.kind == overflow && chosen.result == Text && v.size > 0:
			return m.storeString(Text, m.wideOf(v).String())
		case v.kind == overflow:
			return v
		default:
			m.mismatch(v, "a value that has the method "+e.Name)
		}
		return value{}
	}
}

func (c *compiler) compileCharset(e *Expr, in context) {
	name := e.Operands[1]
	e.charset = FindCharset(name.text)
	if !name.isConstant() || e.charset == nil {
		c.fail(e.Source, satcodec.ErrUnknown, in.key, "the encoding "+fault.Quote(name.text), "the IANA name of one, in quotes")
	}
}

func (m *machine) toInteger(e *Expr, of value) value {
	switch of.kind {
	case Text:
		return m.parseInteger(e, of)
	case Float:
		if !isFinite(of.float()) {
			m.fail(failure{cause: notANumber, value: of, expr: e.Operands[0], want: "a finite number"})
			return value{}
		}
		if v := truncate(of.float()); v.kind == Integer {
			return v
		}
		return m.storeInteger(wholePart(of.float()))
	}
	of.kind = Integer
	return of
}

func (m *machine) radixOf(e *Expr) int {
	const lowest, usual, highest = 2, 10, 36
	if len(e.Operands) == 1 {
		return usual
	}
	radix := m.measure(e.Operands[1])
	if radix < lowest || radix > highest {
		m.mismatch(signed(int64(radix)), "a radix from 2 to 36")
		return usual
	}
	return radix
}

func (m *machine) parseInteger(e *Expr, text value) value {
	radix := m.radixOf(e)
	m.charge(int(text.size))
	if m.tracing {
		m.noteDigits(e.Operands[0], radix)
	}
	if n, err := strconv.ParseInt(string(m.bytesOf(text)), radix, 64); err == nil {
		return signed(n)
	}
	whole, ok := parseInteger(m.bytesOf(text), radix)
	if !ok {
		m.fail(failure{cause: notANumber, value: text, expr: e.Operands[0], want: "a number in base " + strconv.Itoa(radix)})
		return value{}
	}
	return m.storeInteger(whole)
}

// parseInteger takes what Python's int does: spaces around the number, a sign, the radix's own
// prefix, and single underscores between digits.
func parseInteger(text []byte, radix int) (n *big.Int, ok bool) {
	const mostDigits = 4300 // as in Python
	text = bytes.Trim(text, " \t\n\v\f\r\x1c\x1d\x1e\x1f")
	digits := strings.ToLower(string(text))
	sign := ""
	if strings.IndexAny(digits, "+-") == 0 {
		sign, digits = digits[:1], digits[1:]
	}
	prefix, hasPrefix := map[int]string{2: "0b", 8: "0o", 16: "0x"}[radix]
	if hasPrefix && strings.HasPrefix(digits, prefix) {
		digits = strings.TrimPrefix(digits[len(prefix):], "_")
	}
	groups := strings.Split(digits, "_")
	if len(digits) > mostDigits || slices.Contains(groups, "") || strings.ContainsAny(digits, "+-") {
		return nil, false
	}
	return new(big.Int).SetString(sign+strings.Join(groups, ""), radix)
}

func (m *machine) toDigits(_ *Expr, of value) value { return m.storeString(Text, of.raw().String()) }

func (m *machine) toText(e *Expr, of value) value {
	return m.readText(e.charset, of, m.streams[m.stream].frameOffset())
}

func (m *machine) sizeOf(_ *Expr, of value) value {
	switch of.kind {
	case Stream:
		return signed(int64(m.streams[of.index()].size))
	case Text:
		m.chargeBytes(int(of.size))
		return signed(int64(utf8.RuneCount(m.bytesOf(of))))
	}
	return signed(int64(of.size))
}

func (m *machine) positionOf(_ *Expr, of value) value {
	return signed(int64(m.streams[of.index()].position()))
}

func (m *machine) isAtEnd(_ *Expr, of value) value { return boolean(m.streams[of.index()].isAtEnd()) }

func (m *machine) reverse(_ *Expr, of value) value {
	m.charge(int(of.size))
	characters := bytes.Runes(m.bytesOf(of))
	slices.Reverse(characters)
	return m.storeString(Text, string(characters))
}

func (m *machine) substring(e *Expr, of value) value {
	from, to := m.measure(e.Operands[1]), m.measure(e.Operands[2])
	m.charge(int(of.size))
	text := m.bytesOf(of)
	start := offsetOfCharacter(text, from)
	end := max(offsetOfCharacter(text, to), start)
	return span(Text, of.index()+start, end-start)
}

// offsetOfCharacter counts as Python's slices do: a negative number from the end, and no further
// than either end.
func offsetOfCharacter(text []byte, number int) (offset int) {
	if number < 0 {
		number += utf8.RuneCount(text)
	}
	for ; number > 0 && offset < len(text); number-- {
		_, width := utf8.DecodeRune(text[offset:])
		offset += width
	}
	return offset
}

// extreme returns the item that beats all the others in a comparison.
func (m *machine) extreme(list value, beats Op) value {
	if list.size == 0 {
		m.fail(failure{found: "an empty list", want: "an item to be the least or the greatest"})
	}
	m.charge(int(list.size))
	best := m.itemOf(list, signed(0))
	for i := int64(1); i < int64(list.size) && !m.failed; i++ {
		item := m.itemOf(list, signed(i))
		order, ordered := m.compare(item, best)
		if ordered && holds(beats, order) {
			best = item
		}
	}
	return best
}
