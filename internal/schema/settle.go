package schema

import (
	"errors"
	"hash/crc64"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec/internal/fault"
)

// errAgain says that the tree has been changed, and needs another pass.
var errAgain = errors.New("the tree has changed")

// A settler changes a tree until its frame decodes as that very tree. A pass writes the tree,
// decodes the frame, and mends the first difference. It changes only what nobody has stated.
type settler struct {
	definition *Definition
	want       *node
	filler
	solver

	// goal, if set, runs at the end of each pass. matched says whether the pass found no difference.
	goal func(matched bool) error

	route   []turn
	avoided map[*Field]bool

	frame []byte
	steps int
	seen  map[uint64]int // how often the solver has worked on each frame
}

func (d *Definition) newSettler(want *node) *settler {
	s := &settler{definition: d, want: want, seen: map[uint64]int{}, avoided: map[*Field]bool{}}
	s.m = new(machine)
	s.mayExtend = want.hold == free
	return s
}

// settle returns nil once the machine has decoded the tree's frame.
func (s *settler) settle() error {
	for range mostPasses {
		err := s.pass()
		if !errors.Is(err, errAgain) {
			return s.definition.claim(err)
		}
		if s.steps > mostTotalSteps {
			break
		}
	}
	return s.definition.claim(refusal("sizes, counts or choices that do not settle", "them all stated"))
}

func (s *settler) pass() error {
	if err := s.writeAndDecode(); err != nil {
		return err
	}
	err := s.matchNode(&s.want, s.m.top)
	failure, failed := s.m.failure, s.m.failed
	refused := s.m.err()
	if s.goal != nil {
		if aim := s.goal(err == nil && !failed); aim != nil {
			return aim
		}
	}
	if err != nil || !failed {
		return err
	}
	if s.mend(&failure) {
		return errAgain
	}
	return asRefusal(refused)
}

func (s *settler) writeAndDecode() (err error) {
	s.frame, err = writeFrame(s.want)
	if err != nil {
		return err
	}
	s.steps += s.m.steps + len(s.frame)
	s.m.decode(s.definition, s.frame, true)
	s.noteFrame()
	return nil
}

// noteFrame stops the solver if it keeps coming back to a frame.
func (s *settler) noteFrame() {
	const mostVisits = 2
	hash := crc64.Checksum(s.frame, crc64.MakeTable(crc64.ECMA))
	if s.hasChanged {
		s.seen[hash]++
	}
	s.hasChanged, s.isStuck = false, s.seen[hash] > mostVisits
}

// refuse returns the error for a node that does not decode back.
func (s *settler) refuse(got *node, found, want string) error {
	path := s.m.pathOf(got.record, got.field, got.item)
	return s.definition.layer.Unfit(path, fault.None, found, want)
}

// againOr asks for another pass if there has been a change, and else refuses.
func (s *settler) againOr(changed bool, got *node, found, want string) error {
	if changed {
		return errAgain
	}
	return s.refuse(got, found, want)
}

// matchNode compares the node in a slot with what was decoded in its place. Where decoding
// failed, the rest is not compared.
func (s *settler) matchNode(slot **node, got *node) error {
	if !got.isDecided() {
		return nil
	}
	got.slot = slot
	want := *slot
	switch {
	case want == nil && got.isAbsent():
		return nil
	case want == nil || want.hold == free && !want.hasShapeOf(got):
		return s.grow(slot, got)
	case !want.hasShapeOf(got):
		return s.reshape(want, got)
	case got.isAbsent():
		return nil
	case got.isList:
		return s.matchList(want, got)
	}
	return s.matchContent(want, got)
}

// grow makes up a node of the shape that decoding found.
func (s *settler) grow(slot **node, got *node) error {
	if s.avoids(got) {
		return errAgain
	}
	if *slot != nil {
		s.hasChanged = true // two shapes may keep replacing each other
	}
	*slot = s.shapedLike(got)
	s.mayExtend = true
	return s.againOr(!s.isStuck, got, "a choice that does not settle", "it stated")
}

// avoids makes a field's condition false if the style is lean, and reports whether it has.
func (s *settler) avoids(got *node) bool {
	f := got.field
	isOnRoute := slices.ContainsFunc(s.route, func(t turn) bool { return t.field == f })
	if !s.isLean || f.If == nil || got.omitted || got.item != none || isOnRoute || s.avoided[f] {
		return false
	}
	s.avoided[f] = true
	return s.solve(got, f.If, boolean(false))
}

// reshape tries to make the definition agree with a node that was stated.
func (s *settler) reshape(want, got *node) error {
	f := got.field
	switch {
	case want.isAbsent():
		changed := f.If != nil && got.item == none && s.solve(got, f.If, boolean(false))
		return s.againOr(changed, got, "nothing", "a value, which the other fields call for")
	case got.omitted:
		return s.againOr(s.solve(got, f.If, boolean(true)), got, "a value", "nothing, since its condition is false")
	}
	chosen := "nothing, since no case of its switch fits"
	if got.content != nil {
		chosen = got.content.Name + ", which its switch chooses"
	}
	return s.againOr(s.solveCase(got, f.caseNamed(want.content.Name)), got, want.content.Name, chosen)
}

func (s *settler) matchContent(want, got *node) error {
	want.content = got.content // cases of one name may differ in their arguments
	if want.isRecord() && s.fill(want) {
		s.mayExtend = true
		return errAgain
	}
	if !got.isSized && got.content.InBits && s.solveMeasure(got, got.content.Size, 8*want.size) {
		return errAgain
	}
	if got.isSized && got.size != want.size {
		if err := s.matchSize(want, got); err != nil {
			return err
		}
	}
	if learn(want, got) {
		return errAgain
	}
	if got.isLeaf() {
		return s.matchLeaf(want, got)
	}
	fields := want.sequence()
	for i, field := range got.sequence() {
		if err := s.matchNode(&fields[i], field); err != nil {
			return err
		}
	}
	return nil
}

// learn takes over a byte order or a key that depends on the frame, and reports whether it is new.
func learn(want, got *node) (isNew bool) {
	c := got.content
	if c.Order == Chosen && got.isRead && want.order != got.order {
		want.order = got.order
		return true
	}
	if !got.hasKey || want.key.equals(got.key) {
		return false
	}
	want.key = got.key
	_, isConstant := c.Process.constantKey()
	return !isConstant
}

func (s *settler) matchLeaf(want, got *node) error {
	if want.hold == free && got.isRead && !got.content.isBounded() && len(got.data) < len(want.data) {
		want.data = got.data // a patch has put a terminator into it
		return errAgain
	}
	if want.hold == free || !got.isRead || want.hasValueOf(got) {
		return nil
	}
	return s.refuse(got, want.spell(), "a value that decodes back, and not as "+got.spell())
}

func (s *settler) matchSize(want, got *node) error {
	c := got.content
	_, followsFields := c.Size.inputs()
	if (followsFields || got.size < want.size) && s.solveMeasure(got, c.Size, want.size*c.sizeUnit()) {
		return errAgain
	}
	if want.hold == free && !followsFields {
		return nil // padding it would only make the stream longer, and so its size
	}
	mayBePadded := want.hold == free || want.isRecord() || c.Terminator != nil || c.Padded
	isNew := want.least != got.size || want.hasPadding
	if mayBePadded && isNew && followsFields && got.size >= 0 && got.size <= mostBytes {
		want.least, want.hasPadding = got.size, false
		if want.hold == free && want.isLeaf() {
			want.data = want.data[:min(len(want.data), got.size)]
		}
		return errAgain
	}
	return s.refuse(got, fault.Bytes(want.size), s.explain(got.size))
}

// explain says why a size or a count has to be another.
func (s *settler) explain(measure int) string {
	switch {
	case s.misfit != "":
		return "another number, since " + s.misfit
	case measure == beyondAnyFrame:
		return "more than a frame can have, as the other fields have it"
	}
	return strconv.Itoa(measure) + ", as the other fields have it"
}

func (s *settler) matchList(want, got *node) error {
	f, count := got.field, len(want.items)
	if f.Repeat == Counted && got.size != count {
		if s.solveMeasure(got, f.Count, count) {
			return errAgain
		}
		return s.recount(want, got, got.size)
	}
	for i, item := range got.items {
		if i == count && i > 0 && f.Repeat == ToEnd && stretch(want.items[i-1], s.m.streams[item.stream].size-item.position/8) {
			return errAgain
		}
		if i == count {
			return s.recount(want, got, count+1)
		}
		if err := s.matchNode(&want.items[i], item); err != nil {
			return err
		}
		isLast := i == count-1
		if item.isTested && item.isLast != isLast {
			found := "an item that ends the list too early"
			if isLast {
				found = "a last item that does not end the list"
			}
			return s.againOr(s.solve(item, f.Last, boolean(isLast)), item, found, "only the last to meet its condition")
		}
	}
	if len(got.items) < count && !s.m.failed {
		return s.recount(want, got, len(got.items))
	}
	return nil
}

// stretch adds some bytes to the last part in a made-up item whose size is open, and reports
// whether there is one. That is how a list fills a stream of a fixed size.
func stretch(n *node, extra int) bool {
	if n == nil || n.hold != free || n.least > 0 {
		return false
	}
	if n.content != nil && n.content.Size != nil && !n.content.Size.isConstant() {
		n.least = n.size + extra
		return true
	}
	for _, item := range slices.Backward(n.items) {
		if stretch(item, extra) {
			return true
		}
	}
	return false
}

// recount gives a list that was made up the count that decoding found.
func (s *settler) recount(want, got *node, count int) error {
	before := len(want.items)
	if want.hold == free {
		s.resize(want, got.field, count)
	}
	if want.hold == free && len(want.items) < count {
		return s.refuse(got, "more items than can be made up", "them stated")
	}
	return s.againOr(len(want.items) != before, got, fault.Count(before, "item"), s.explain(count))
}
