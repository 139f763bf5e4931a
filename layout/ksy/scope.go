package ksy

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// A scope is a type, with the names that are declared in it.
type scope struct {
	*loader
	typ   *schema.Type
	keys  mapping
	outer *scope
	depth int

	types   map[string]*scope
	enums   map[string]*schema.Enum
	imports []*scope
	defaults
}

// defaults are what a type's meta says, or that of a type around it.
type defaults struct {
	order    schema.Order
	hasOrder bool
	bitOrder schema.Order
	charset  *schema.Charset
}

var identifierPattern = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// identifier returns a name, which can then be printed anywhere.
func identifier(at item, name string) string {
	if !identifierPattern.MatchString(name) {
		at.refuse("the name "+fault.Quote(name), "small letters, digits and underscores, with a letter first")
	}
	return name
}

func (s *scope) declareFile(document item) {
	keys := document.mapping()
	meta := keys.get("meta").mapping()
	if !meta.has("id") {
		meta.refuse("no id", "meta with an id")
	}
	s.declare(identifier(meta.get("id"), meta.get("id").text()), keys)
	for _, entry := range meta.get("imports").list() {
		if imported := s.importOf(entry); imported != nil {
			s.imports = append(s.imports, imported)
		}
	}
}

// declare reads the names of a type and of those in it. Fields come later, when all names are known.
func (s *scope) declare(name string, keys mapping) {
	keys.allow("meta", "doc", "doc-ref", "to-string", "params", "seq", "instances", "types", "enums")
	s.keys = keys
	s.typ = &schema.Type{Name: name, Source: keys.source()}
	s.typ.Top = s.typ
	if s.outer != nil {
		s.typ.Top, s.defaults, s.depth = s.outer.typ.Top, s.outer.defaults, s.outer.depth+1
	}
	if s.depth > mostNesting {
		keys.refuse("over "+strconv.Itoa(mostNesting)+" types within one another", "no more")
	}
	s.scopes = append(s.scopes, s)
	s.readMeta(keys.get("meta").mapping())
	s.enums = map[string]*schema.Enum{}
	for _, entry := range keys.get("enums").mapping().entries {
		s.enums[identifier(entry, entry.key)] = readEnum(entry)
	}
	s.types = map[string]*scope{}
	for _, entry := range keys.get("types").mapping().entries {
		inner := &scope{loader: s.loader, outer: s}
		s.types[entry.key] = inner
		inner.declare(identifier(entry, entry.key), entry.mapping())
	}
}

func (s *scope) readMeta(meta mapping) {
	meta.allow("id", "title", "application", "file-extension", "xref", "tags", "license", "imports",
		"endian", "bit-endian", "encoding", "ks-version", "ks-debug", "ks-opaque-types", "ks-zero-copy-substream")
	if meta.get("ks-opaque-types").flag(false) {
		meta.get("ks-opaque-types").refuseUnknown("types that are written in code", "imports in their place")
	}
	switch endian := meta.get("endian"); {
	case endian.isMapping():
		s.order, s.hasOrder = schema.Chosen, true
	case endian.exists():
		s.order, s.hasOrder = orderOf(endian), true
	}
	if meta.has("bit-endian") {
		s.bitOrder = orderOf(meta.get("bit-endian"))
	}
	if meta.has("encoding") {
		s.charset = charsetOf(meta.get("encoding"))
	}
}

func orderOf(it item) schema.Order {
	if it.text() == "le" {
		return schema.LittleEndian
	}
	if it.text() != "be" {
		it.refuse(fault.Quote(it.text()), "le or be")
	}
	return schema.BigEndian
}

func charsetOf(it item) *schema.Charset {
	charset := schema.FindCharset(it.text())
	if charset == nil {
		it.refuseUnknown(fault.Quote(it.text()), "the IANA name of an encoding, such as ASCII, UTF-8 or UTF-16LE")
		return schema.UTF8()
	}
	return charset
}

func readEnum(it item) *schema.Enum {
	var states []satcodec.State
	for _, entry := range it.mapping().entries {
		name := entry
		if entry.isMapping() {
			name = entry.mapping().get("id")
		}
		raw, ok := parseInteger(entry.key)
		if !ok || !raw.IsInt64() && !raw.IsUint64() {
			entry.refuse(fault.Quote(entry.key), "an integer of up to 64 bits")
			break
		}
		state := satcodec.State{Raw: raw.Int64(), Name: identifier(entry, name.text())}
		if !raw.IsInt64() {
			state.Raw = int64(raw.Uint64())
		}
		states = append(states, state)
	}
	return schema.NewEnum(states)
}

// findType looks for a name such as a::b from this type outwards, and then among the imports.
// It returns nil if there is none.
func (s *scope) findType(names []string) *scope {
	for around := s; around != nil; around = around.outer {
		if found := around.descend(names); found != nil {
			return found
		}
		if around.outer != nil {
			continue
		}
		for _, file := range append([]*scope{around}, around.imports...) {
			if file.typ.Name == names[0] {
				return file.descend(names[1:])
			}
		}
	}
	return nil
}

func (s *scope) descend(names []string) *scope {
	for _, name := range names {
		s = s.types[name]
		if s == nil {
			return nil
		}
	}
	return s
}

// findEnum is findType for an enum.
func (s *scope) findEnum(names []string) *schema.Enum {
	types, name := names[:len(names)-1], names[len(names)-1]
	if len(types) > 0 {
		if owner := s.findType(types); owner != nil {
			return owner.enums[name]
		}
		return nil
	}
	for around := s; around != nil; around = around.outer {
		if enum := around.enums[name]; enum != nil {
			return enum
		}
	}
	return nil
}

func splitScoped(name string) []string {
	names := strings.Split(name, "::")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names
}

// classNamed returns the class of a type's name in a parameter or a cast. It reports false if there is none.
func (s *scope) classNamed(name string) (class schema.Class, found bool) {
	if item, isList := strings.CutSuffix(name, "[]"); isList && len(name) < mostNesting {
		class, found = s.classNamed(item)
		return schema.ListOf(class), found
	}
	kinds := map[string]schema.Kind{
		"": schema.Bytes, "bytes": schema.Bytes, "str": schema.Text, "bool": schema.Bool,
		"struct": schema.Record, "io": schema.Stream, "any": schema.Any,
	}
	if kind, isBuiltIn := kinds[name]; isBuiltIn {
		return schema.Class{Kind: kind}, true
	}
	if number, _ := numberNamed(name); number != nil {
		return schema.Class{Kind: number.Kind}, true
	}
	if t := s.findType(splitScoped(name)); t != nil {
		return schema.RecordOf(t.typ), true
	}
	return schema.Class{}, false
}
