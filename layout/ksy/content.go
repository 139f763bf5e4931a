package ksy

import (
	"cmp"
	"regexp"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// bytesName is the name of the content of a field that has no type.
const bytesName = "bytes"

var numberPattern = regexp.MustCompile(`^(?:([us])([1248])|(f)([48])|(b)([1-9]\d{0,5}))(be|le)?$`)

// numberNamed returns the content of a name such as u2le or b5, or nil. hasOrder says whether
// the name gives the order.
func numberNamed(name string) (c *schema.Content, hasOrder bool) {
	match := numberPattern.FindStringSubmatch(name)
	if match == nil {
		return nil, false
	}
	letter, order := match[1]+match[3]+match[5], match[7]
	width, _ := strconv.Atoi(match[2] + match[4] + match[6])
	c = &schema.Content{Name: name, Kind: schema.Integer, Bits: 8 * width, Signed: letter == "s"}
	switch letter {
	case "f":
		c.Kind = schema.Float
	case "b":
		c.Bits, c.Packed = width, true
	}
	switch {
	case c.Bits == 1:
		c.Kind = schema.Bool
	case c.Bits > 64:
		c.Kind = schema.Bytes
	}
	if order == "le" {
		c.Order = schema.LittleEndian
	}
	return c, order != ""
}

// readContent reads a type's name, with the keys of its field that go with it.
func (s *scope) readContent(name item, keys mapping, hasEnum bool) *schema.Content {
	text := name.text()
	if number, hasOrder := numberNamed(text); number != nil {
		if !hasOrder {
			s.giveOrder(number, name)
		}
		if hasEnum && number.Kind == schema.Bool {
			number.Kind = schema.Integer
		}
		return number
	}
	c := &schema.Content{Name: cmp.Or(text, bytesName), Kind: schema.Bytes}
	c.Extent = s.readExtent(keys)
	c.Process = s.readProcess(keys.get("process"))
	switch text {
	case "":
	case "str", "strz":
		s.makeText(c, keys)
	default:
		s.makeRecord(c, name)
	}
	if !c.IsSet() && (c.Kind != schema.Record || c.Process != nil) {
		name.refuse("a field with no end", "size, size-eos or terminator")
	}
	return c
}

func (s *scope) giveOrder(number *schema.Content, name item) {
	switch {
	case number.Packed:
		number.Order = s.bitOrder
	case number.Bits == 8:
	case s.hasOrder:
		number.Order = s.order
	default:
		name.refuse(number.Name+" with no byte order", number.Name+"le, "+number.Name+"be, or endian in meta")
	}
}

func (s *scope) readExtent(keys mapping) schema.Extent {
	e := schema.Extent{
		Size:            s.expression(keys.get("size")),
		ToEnd:           keys.get("size-eos").flag(false),
		KeepsTerminator: keys.get("include").flag(false),
		StopsBefore:     !keys.get("consume").flag(true),
		MayBeOpen:       !keys.get("eos-error").flag(true),
		Padded:          keys.has("pad-right"),
	}
	if e.Padded {
		e.Padding = keys.get("pad-right").byte()
	}
	if terminator := keys.get("terminator"); terminator.isScalar() {
		e.Terminator = []byte{terminator.byte()}
	} else {
		e.Terminator = bytesOfList(terminator)
	}
	isBounded := e.Size != nil || e.ToEnd
	switch {
	case e.Size != nil && e.ToEnd:
		keys.get("size").refuse("both size and size-eos", "one of them")
	case e.KeepsTerminator && e.StopsBefore && !isBounded:
		keys.get("include").refuseUnknown("a terminator that two fields share", "include or consume: false, but not both")
	}
	return e
}

func (s *scope) makeText(c *schema.Content, keys mapping) {
	c.Kind, c.Charset = schema.Text, s.charset
	if keys.has("encoding") {
		c.Charset = charsetOf(keys.get("encoding"))
	}
	if c.Charset == nil {
		keys.get("type").refuse("text with no encoding", "encoding here or in meta")
		c.Charset = schema.UTF8()
	}
	if c.Name == "strz" && c.Terminator == nil {
		c.Terminator = make([]byte, c.Charset.UnitSize())
	}
}

func (s *scope) makeRecord(c *schema.Content, name item) {
	c.Kind = schema.Record
	typeName, arguments := s.parseCall(name)
	found := s.findType(splitScoped(typeName))
	if found == nil {
		name.refuseUnknown("the type "+fault.Quote(typeName), "one of Kaitai's, or one that is declared or imported")
		found = s
	}
	c.Type, c.Name, c.Arguments = found.typ, found.typ.Name, arguments
}

// routineNamed returns Kaitai's or SatNOGS's routine of a name, or nil.
func routineNamed(name string) *schema.Routine {
	const satNOGS = "satnogsdecoders.process."
	switch name {
	case "xor":
		return schema.Xor()
	case "rol":
		return schema.RotateLeft()
	case "ror":
		return schema.RotateLeft().Inverse(name)
	case "zlib":
		return schema.Zlib()
	case satNOGS + "unhexl":
		return schema.FromHex()
	case satNOGS + "hexl":
		return schema.FromHex().Inverse("hexl")
	case satNOGS + "b64decode":
		return schema.FromBase64()
	case satNOGS + "b64encode":
		return schema.FromBase64().Inverse("b64encode")
	case satNOGS + "b85decode":
		return schema.FromASCII85()
	case satNOGS + "b85encode":
		return schema.FromASCII85().Inverse("b85encode")
	case satNOGS + "scrambler":
		return schema.Scrambler()
	case satNOGS + "elfin_pp":
		const escape, start, end = 0x27, 0x93, 0x5E
		return schema.Unescape("elfin_pp", escape, []byte{escape, start, end})
	}
	return nil
}

func (s *scope) readProcess(it item) *schema.Process {
	if !it.exists() {
		return nil
	}
	name, arguments := s.parseCall(it)
	routine := routineNamed(name)
	switch {
	case routine == nil:
		it.refuseUnknown("the routine "+fault.Quote(name), "xor, rol, ror, zlib, or one of SatNOGS's")
	case len(arguments) != routine.Arguments:
		it.refuse(fault.Count(len(arguments), "argument"), strconv.Itoa(routine.Arguments))
	}
	return &schema.Process{Routine: routine, Arguments: arguments}
}
