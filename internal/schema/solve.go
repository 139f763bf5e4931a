package schema

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

// A solver runs expressions backwards. It evaluates them on the frame that was just decoded, and
// changes the tree that the frame was written from. It makes one change at a time, which may
// only be a step towards the value: the next pass shows what it did.
type solver struct {
	m *machine

	reach     hold // the firmest that it may change
	mayExtend bool // it may lengthen a stream, or write over one
	isStuck   bool

	hasChanged, hasPatched bool
	misfit                 string // says which field a value did not fit, since the last begin
	levels                 int
}

// begin goes back to a place in the frame.
func (s *solver) begin(at scope) {
	s.m.failed, s.m.steering = false, false
	s.m.scope, s.misfit = at, ""
	if at.node != nil && at.field != nil {
		s.m.streams[at.stream].at = at.node.position
	}
}

// solve makes a change that gives one of a node's expressions a value, and reports whether it has.
func (s *solver) solve(n *node, e *Expr, target value) bool {
	s.begin(n.scope)
	return s.want(e, target)
}

// solveMeasure is solve for a size or a count.
func (s *solver) solveMeasure(n *node, e *Expr, target int) bool {
	before := s.reach
	s.reach = max(before, derived)
	changed := s.solve(n, e, signed(int64(target)))
	s.reach = before
	return changed
}

// solveCase is solve for the case of a node's choice.
func (s *solver) solveCase(n *node, chosen int) bool {
	s.begin(n.scope)
	f := n.field
	key := f.Cases[chosen].Key
	if key != nil && s.compare(Equal, f.On, key) {
		return true
	}
	if key == nil && f.caseOf != nil {
		const mostTried = 256
		for candidate := range int64(mostTried) {
			_, isTaken := f.caseOf[candidate]
			if !isTaken && s.want(f.On, signed(candidate)) {
				return true
			}
		}
	}
	isHidden := n.chosen != noCase && f.Cases[n.chosen].Key != nil && (key == nil || s.holds(f.On, key))
	return isHidden && s.compare(Unequal, f.On, f.Cases[n.chosen].Key)
}

func (s *solver) holds(a, b *Expr) bool { return s.m.equal(s.valueOf(a), s.valueOf(b)) }

// valueOf returns an absent value for an expression that fails.
func (s *solver) valueOf(e *Expr) value {
	v := s.m.evaluate(e)
	if s.m.failed {
		s.m.failed = false
		return value{}
	}
	return v
}

// want makes a change that brings an expression to a value. It reports false if it cannot, or
// if the expression has that value already.
func (s *solver) want(e *Expr, target value) bool {
	const mostLevels = 1000
	if s.isStuck || s.levels == mostLevels || s.m.steps > mostSteps || !target.isNumber() && !target.isString() {
		return false
	}
	current := s.valueOf(e)
	if s.m.equal(current, target) {
		return false
	}
	s.levels++
	defer func() { s.levels-- }()
	switch op := e.Op; {
	case op == Current || op == Item || e.fields != nil:
		return s.wantField(e, target)
	case op == Member:
		return s.wantMethod(e, target)
	case op == Calibrated:
		return s.wantCalibrated(e, target)
	case op == Cast || op == Lenient:
		return s.want(e.Operands[0], target)
	case op == Conditional:
		return s.wantBranch(e, target)
	case op == Not:
		return s.want(e.Operands[0], boolean(target.bits == 0))
	case op == And || op == Or:
		return s.wantLogic(e, target)
	case op.isComparison() && target.bits == 0:
		return s.compare(opposite(op), e.Operands[0], e.Operands[1])
	case op.isComparison():
		return s.compare(op, e.Operands[0], e.Operands[1])
	case op.isArithmetic():
		return s.wantArithmetic(e, target)
	}
	return false
}

func (s *solver) wantField(e *Expr, target value) bool {
	if e.Op == Item && s.valueOf(e.Operands[0]).kind == Bytes {
		return s.wantByte(e, target)
	}
	n := s.m.nodeFor(e)
	s.m.failed = false
	return n != nil && s.wantNode(n, target)
}

func (s *solver) wantNode(n *node, target value) bool {
	outer := s.m.scope
	defer func() { s.m.scope = outer }()
	switch {
	case n.isAbsent():
		return s.summon(n)
	case n.field.Value != nil:
		s.m.scope = n.scope
		return s.want(n.field.Value, target)
	}
	return n.isLeaf() && n.isRead && s.assign(n, target)
}

func (s *solver) wantCalibrated(e *Expr, target value) bool {
	n := s.m.nodeFor(e.Operands[0])
	if n == nil || !n.isNumber() {
		return false
	}
	raw, err := e.Meaning.rawOf(n.content, target.float())
	return err == nil && s.wantNode(n, raw)
}

func (s *solver) wantByte(e *Expr, target value) bool {
	all := bytes.Clone(s.m.bytesOf(s.valueOf(e.Operands[0])))
	i, found := itemIndex(s.valueOf(e.Operands[1]), len(all))
	if !found || target.kind != Integer || target.bits > math.MaxUint8 {
		return false
	}
	all[i] = byte(target.bits)
	return s.want(e.Operands[0], s.m.store(Bytes, all))
}

func (s *solver) wantBranch(e *Expr, target value) bool {
	condition, taken := e.Operands[0], e.Operands[2]
	isTrue := s.valueOf(condition).bits != 0
	if isTrue {
		taken = e.Operands[1]
	}
	return s.want(taken, target) || s.want(condition, boolean(!isTrue))
}

func (s *solver) wantLogic(e *Expr, target value) bool {
	left, right := e.Operands[0], e.Operands[1]
	needsBoth := (e.Op == And) == (target.bits != 0)
	if needsBoth && !s.m.equal(s.valueOf(left), target) {
		return s.want(left, target)
	}
	return s.want(left, target) || s.want(right, target)
}

func opposite(op Op) Op {
	return map[Op]Op{
		Equal: Unequal, Unequal: Equal,
		Less: GreaterOrEqual, GreaterOrEqual: Less,
		Greater: LessOrEqual, LessOrEqual: Greater,
	}[op]
}

// compare makes a comparison true, by way of either side.
func (s *solver) compare(op Op, left, right *Expr) bool {
	var offsets []int64 // of the left side from the right
	switch op {
	case Unequal:
		offsets = []int64{1, -1}
	case Less:
		offsets = []int64{-1}
	case Greater:
		offsets = []int64{1}
	default:
		offsets = []int64{0}
	}
	return slices.ContainsFunc(offsets, func(offset int64) bool {
		return s.want(left, s.beside(s.valueOf(right), offset)) || s.want(right, s.beside(s.valueOf(left), -offset))
	})
}

// beside returns a value that is a little above or below another.
func (s *solver) beside(v value, offset int64) value {
	switch {
	case offset == 0:
		return v
	case v.kind == Bool:
		return boolean(v.bits == 0)
	case v.isString() && v.size == 0:
		return s.m.storeString(v.kind, "A")
	case v.isString():
		other := bytes.Clone(s.m.bytesOf(v))
		other[0] += byte(offset)
		return s.m.store(v.kind, other)
	}
	return must(Add, v, signed(offset))
}

// must is calculate with an absent result where there is none.
func must(op Op, a, b value) value {
	result, ok := calculate(op, a, b, false)
	if !ok {
		return value{}
	}
	return result
}

func (s *solver) wantArithmetic(e *Expr, target value) bool {
	left, right := e.Operands[0], e.Operands[1]
	a, b := s.valueOf(left), s.valueOf(right)
	if e.Class.Kind == Float {
		target = double(target.float())
	} else {
		target = rounded(target)
	}
	return s.want(left, undoLeft(e.Op, a, b, target)) || s.want(right, undoRight(e.Op, a, b, target))
}

func rounded(v value) value {
	if v.kind == Float && isFinite(v.float()) {
		return truncate(math.Round(v.float()))
	}
	return v
}

// undoLeft returns what to put in place of a, so that "a op b" gives target. It keeps the bits
// of a that the operation drops.
func undoLeft(op Op, a, b, target value) value {
	switch op {
	case Add:
		return must(Subtract, target, b)
	case Subtract:
		return must(Add, target, b)
	case Multiply:
		return must(Divide, target, b)
	case Divide:
		return must(Multiply, target, b)
	case Modulo:
		return must(Add, must(Subtract, a, must(Modulo, a, b)), target)
	case BitXor:
		return must(BitXor, target, b)
	case ShiftLeft:
		return must(ShiftRight, target, b)
	case ShiftRight:
		dropped := must(Subtract, a, must(ShiftLeft, must(ShiftRight, a, b), b))
		return must(Add, must(ShiftLeft, target, b), dropped)
	}
	others := must(BitXor, b, signed(-1))
	if op == BitAnd {
		return must(BitOr, must(BitAnd, a, others), must(BitAnd, target, b))
	}
	return must(BitOr, must(BitAnd, a, b), must(BitAnd, target, others))
}

// undoRight is undoLeft for b.
func undoRight(op Op, a, b, target value) value {
	switch op {
	case Subtract, Divide:
		return must(op, a, target)
	case Add, Multiply, BitAnd, BitOr, BitXor:
		return undoLeft(op, b, a, target)
	}
	return value{}
}

func (s *solver) wantMethod(e *Expr, target value) bool {
	operand := e.Operands[0]
	of := s.valueOf(operand)
	target = rounded(target)
	isSize := target.kind == Integer && target.bits <= mostBytes
	switch {
	case e.Name == integerMethod && of.kind == Text:
		return target.kind == Integer && s.wantNumeral(operand, target, s.m.radixOf(e), int(of.size))
	case e.Name == integerMethod:
		return s.want(operand, target)
	case e.Name == substringMethod && of.kind == Text && target.kind == Text:
		return s.wantSubstring(e, of, target)
	case e.Name == sizeMethod && of.kind == Stream && isSize:
		return s.lengthen(of.index(), target.index())
	case (e.Name == sizeMethod || e.Name == lengthMethod) && of.isString() && isSize:
		return s.want(operand, s.m.store(of.kind, stretched(s.m.bytesOf(of), target.index())))
	}
	return false
}

// stretched returns some bytes cut to a size, or filled up to it with a digit.
func stretched(b []byte, size int) []byte {
	kept := b[:min(len(b), size)]
	return slices.Concat(kept, bytes.Repeat([]byte("1"), size-len(kept)))
}

// wantNumeral writes a number as text. If its digits alone do not fit, it adds zeros up to a width.
func (s *solver) wantNumeral(text *Expr, number value, radix, width int) bool {
	spellings := numerals(number, radix, width)
	if text.isMethod(substringMethod) {
		spellings = spellings[1:]
	}
	return slices.ContainsFunc(spellings, func(numeral string) bool {
		return s.want(text, s.m.storeString(Text, numeral))
	})
}

func numerals(number value, radix, width int) []string {
	plain := strings.ToUpper(number.big().Text(radix))
	digits := strings.TrimPrefix(plain, "-")
	sign := plain[:len(plain)-len(digits)]
	return []string{plain, sign + strings.Repeat("0", max(width-len(plain), 0)) + digits}
}

func (s *solver) wantSubstring(e *Expr, text, target value) bool {
	from, to := s.m.measure(e.Operands[1]), s.m.measure(e.Operands[2])
	if s.m.failed || from < 0 || to-from < int(target.size) || to > mostBytes {
		s.m.failed = false
		return false
	}
	changed := stretched(s.m.bytesOf(text), max(int(text.size), to))
	copy(changed[from:], stretched(s.m.bytesOf(target), to-from))
	return s.want(e.Operands[0], s.m.store(Text, changed))
}

// assign gives a leaf a value. One that is read from a position is written over its stream.
func (s *solver) assign(got *node, v value) bool {
	leaf := got.twin()
	if got.inInstance {
		leaf = got
	}
	if s.isStuck || leaf == nil || leaf.hold > s.reach || !leaf.hasShapeOf(got) {
		return false
	}
	before := *leaf
	if err := s.m.setLeaf(leaf, v); err != nil {
		s.misfit = got.field.Name + " cannot be " + s.m.spell(rounded(v)) + " (" + fault.As(err).Want + ")"
		return false
	}
	if leaf.hasValueOf(&before) {
		return false
	}
	if got.inInstance {
		return s.patch(got.stream, patch{start: got.start, leaf: got, kept: sameBytes(before.bits, got.bits, got)})
	}
	s.hasChanged = true
	return true
}

// sameBytes returns a mask of the bytes in which two values of a number agree.
func sameBytes(a, b uint64, n *node) (mask uint64) {
	for shift := 0; n.isNumber() && shift < n.content.Bits; shift += 8 {
		if byte(a>>shift) == byte(b>>shift) {
			mask |= 0xFF << shift
		}
	}
	return mask
}

func (m *machine) setLeaf(leaf *node, v value) error {
	switch {
	case v.kind == Text:
		return leaf.setText(m.bytesOf(v), nil)
	case v.kind == Bytes:
		return leaf.setBytes(m.bytesOf(v))
	case leaf.content.Kind != Float:
		v = rounded(v)
	}
	return leaf.setNumber(v)
}

// patch writes a node over a stream.
func (s *solver) patch(stream int, p patch) bool {
	owner := s.m.streams[stream].node
	if owner.inInstance {
		owner.patches = append(owner.patches, p)
		return s.patch(owner.stream, patch{start: owner.start, leaf: owner})
	}
	twin := owner.twin()
	if !s.mayExtend || s.isStuck || twin == nil || !twin.hasShapeOf(owner) {
		return false
	}
	twin.patches = append(twin.patches, p)
	s.hasChanged, s.hasPatched = true, true
	return true
}

// lengthen pads a stream to a size.
func (s *solver) lengthen(stream, size int) bool {
	const longestPadded = 1 << 17 // as a frame in a file
	twin := s.m.streams[stream].node.twin()
	if !s.mayExtend || s.isStuck || twin == nil || twin.least == size || size > longestPadded {
		return false
	}
	twin.least = size
	s.hasChanged = true
	return true
}
