package schema

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
)

// A screen turns most frames of other satellites away without decoding them. It looks for the
// definition's constants in the frame, and never turns away one that has evidence.
type screen struct {
	required []mark // at fixed offsets of every frame, which is where the call signs are
	others   []mark
	// unmarked is the bits of the checks that have no mark, and so may pass in any frame.
	unmarked        int
	checksInstances bool

	hasChecks map[*Type]bool
	budget    int // of fields to look at
}

// A mark is the spellings of a check's constants.
type mark struct {
	offset  int
	allowed [][]byte
	bits    int // of evidence, at most
}

// A site is what is known of a field's place before there is a frame.
type site struct {
	at        int // in bits; variable if that depends on the frame, or the field may be absent
	repeats   bool
	processes []*Process // that its bytes have come through
}

const enoughBits = 8 * satcodec.LeastEvidence

func screenOf(tree Tree) screen {
	const mostFields = 100_000
	s := screen{hasChecks: map[*Type]bool{}, budget: mostFields}
	for _, t := range tree.Types {
		s.checksInstances = s.checksInstances || slices.ContainsFunc(t.Instances, func(f *Field) bool { return f.isRead() && s.isChecked(f) })
	}
	s.addRecord(tree.Top, site{}, 0)
	s.hasChecks = nil
	return s
}

// isChecked reports whether a field, or any within it, is checked against constants.
func (s *screen) isChecked(f *Field) bool {
	if !f.isRead() {
		return false
	}
	hasEvidence := slices.ContainsFunc(f.Cases, func(c Case) bool { return c.Evidence > 0 })
	return hasEvidence || f.Check != nil && f.Check.isConstant || slices.ContainsFunc(f.itemClass().Types, func(t *Type) bool {
		has, known := s.hasChecks[t]
		if !known {
			s.hasChecks[t] = true // to be safe, if it holds itself
			has = slices.ContainsFunc(t.fields, s.isChecked)
			s.hasChecks[t] = has
		}
		return has
	})
}

// addRecord returns the bit after the record.
func (s *screen) addRecord(t *Type, place site, depth int) int {
	const deepest = 20
	s.budget -= len(t.fields)
	if s.budget < 0 || depth > deepest {
		s.unmarked = enoughBits
		return variable
	}
	for _, f := range t.fields {
		here := place
		here.repeats = place.repeats || f.Repeat != Once
		if f.Content == nil || f.If != nil || f.Repeat != Once || f.isInstance {
			here.at = variable
		}
		end := here.at
		if here.at != variable || s.isChecked(f) {
			end = s.addField(f, here, depth)
		}
		if f.isOnWire() {
			place.at = end
		}
	}
	return place.at
}

func (s *screen) addField(f *Field, place site, depth int) (end int) {
	most := 0
	for _, one := range f.Cases {
		most = max(most, one.Evidence)
	}
	s.unmarked = min(s.unmarked+most, enoughBits)
	for i, c := range f.contents() {
		if f.On != nil && f.caseNamed(c.Name) != i {
			continue
		}
		if c.Kind == Record && !c.IsSet() {
			end = s.addRecord(c.Type, place, depth+1)
		} else {
			end = s.addContent(f, c, place, depth)
		}
	}
	return end
}

// addContent is addField for a number or a part.
func (s *screen) addContent(f *Field, c *Content, place site, depth int) (end int) {
	if !c.Packed && place.at != variable {
		place.at = (place.at + 7) / 8 * 8
	}
	if c.Process != nil {
		place.processes = append(slices.Clip(place.processes), c.Process)
	}
	if c.Kind == Record {
		s.addRecord(c.Type, place, depth+1)
	} else if f.Check != nil && f.Check.isConstant {
		s.addCheck(f.Check, c, place)
	}
	size, isFixed := c.fixedSize()
	if place.at == variable || place.at > 8*mostBytes || c.Bits == 0 && !isFixed {
		return variable
	}
	return place.at + cmp.Or(c.Bits, 8*size)
}

func (s *screen) addCheck(check *Check, c *Content, place site) {
	added := mark{offset: place.at / 8, bits: c.Bits}
	isSpelt := true
	for _, e := range check.oneOf {
		spelling, ok := spellingOf(e, c, place)
		added.allowed = append(added.allowed, spelling)
		added.bits = max(added.bits, 8*len(e.text))
		isSpelt = isSpelt && ok
	}
	if place.repeats {
		added.bits = enoughBits
	}
	switch {
	case !isSpelt:
		s.unmarked = min(s.unmarked+added.bits, enoughBits)
	case place.at != variable:
		s.required = append(s.required, added)
	default:
		s.others = append(s.others, added)
	}
}

// spellingOf returns bytes that a frame must have for a field to equal a constant. It reports false
// if there may be several spellings.
func spellingOf(constant *Expr, c *Content, place site) (spelling []byte, ok bool) {
	leaf := &node{content: c}
	isAligned := !c.Packed || place.at != variable && place.at%8 == 0 && c.Bits >= 8
	isUnique := c.Kind != Float && c.Order != Chosen && (c.Kind != Text || c.Charset.codec == nil)
	if !isAligned || !isUnique || leaf.setConstant(constant) != nil {
		return nil, false
	}
	spelling = leaf.data
	if c.Bits > 0 {
		w := writer{spent: new(int)}
		_ = w.put(leaf) // a number cannot fail
		spelling = w.data[:c.Bits/8]
	}
	for _, p := range slices.Backward(place.processes) {
		key, isConstant := p.constantKey()
		if !isConstant || !p.Routine.isBytewise {
			return nil, false
		}
		spelling, _ = p.Routine.pack(nil, spelling, key)
	}
	return spelling, true
}

func (s *screen) hasRequired(frame []byte) bool {
	for i := range s.required {
		mark := &s.required[i]
		rest := frame[min(mark.offset, len(frame)):]
		if !slices.ContainsFunc(mark.allowed, func(b []byte) bool { return bytes.HasPrefix(rest, b) }) {
			return false
		}
	}
	return true
}

func (s *screen) passes(frame []byte) bool {
	if !s.hasRequired(frame) {
		return false
	}
	bits := s.unmarked
	for i := range s.required {
		bits += s.required[i].bits
	}
	for i := 0; i < len(s.others) && bits < enoughBits; i++ {
		mark := &s.others[i]
		if slices.ContainsFunc(mark.allowed, func(b []byte) bool { return bytes.Contains(frame, b) }) {
			bits += mark.bits
		}
	}
	return bits >= enoughBits
}
