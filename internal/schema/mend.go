package schema

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// mend changes the tree so that decoding gets past a failure, and reports whether it could.
func (s *solver) mend(f *failure) bool {
	s.begin(f.scope)
	switch f.cause {
	case failedCheck:
		return s.want(f.field.Check.Test, boolean(true))
	case tooShort:
		return s.lengthen(f.stream, f.end)
	case noTerminator:
		return f.node.inInstance && s.patch(f.stream, terminatorAt(s.m.streams[f.stream].size, f.node.content))
	case badText:
		return f.node != nil && f.node.isLeaf() && s.assign(f.node, s.m.store(Text, readable(f.node)))
	case notANumber:
		return s.wantDigits(f.expr, f.value)
	case zeroDivisor:
		return s.want(f.expr, signed(1))
	case noChoice:
		return s.summon(f.node)
	case tooLong:
		return f.node.isSized && s.solveMeasure(f.node, f.node.content.Size, f.node.content.Most*f.node.content.sizeUnit())
	case missing:
		return f.lacking != nil && s.summon(f.lacking)
	}
	return false
}

// readable returns ASCII that takes as many bytes as a text, and keeps what it can of them.
func readable(n *node) []byte {
	const lowSeven = 0x7F
	c := n.content
	text := bytes.Clone(n.data[:len(n.data)/c.Charset.UnitSize()])
	for i, x := range text {
		text[i] = x & lowSeven
		if x > lowSeven && (text[i] == c.Padding || bytes.IndexByte(c.Terminator, text[i]) >= 0) {
			text[i] = 'A'
		}
	}
	return text
}

// wantDigits gives an expression a value that can be made an integer.
func (s *solver) wantDigits(e *Expr, found value) bool {
	if found.kind != Text {
		return s.want(e, double(1))
	}
	ones := bytes.Repeat([]byte("1"), max(int(found.size), 1))
	return s.want(e, s.m.store(Text, ones[:1])) || s.want(e, s.m.store(Text, ones))
}

// summon makes a field present.
func (s *solver) summon(got *node) bool {
	switch {
	case got.omitted:
		return s.solve(got, got.field.If, boolean(true))
	case got.unmatched:
		return slices.ContainsFunc(turnsOf(got.field), func(t turn) bool {
			isSound := t.content().Type == nil || t.content().Type.Fault == nil
			return isSound && s.solveCase(got, t.chosen)
		})
	}
	return false
}

// asRefusal turns the error of a frame that was just written into that of its message.
func asRefusal(err error) error {
	if e := fault.As(err); e != nil {
		e.Kind = satcodec.ErrRange
	}
	return err
}

// seal returns a frame that decodes, and keeps as much of some bytes as it can. If there is
// none to be had, it returns the bytes.
func (d *Definition) seal(frame []byte) []byte {
	if d.accepts(frame) || len(frame) > mostBytes {
		return frame
	}
	s := d.newSettler(&node{content: d.root})
	s.frame = frame
	for range mostPasses {
		err := s.mendInPlace()
		if err == nil {
			return s.frame
		}
		if !errors.Is(err, errAgain) || s.steps > mostTotalSteps {
			break
		}
	}
	return frame
}

// mendInPlace is one pass of seal. The tree is made anew from the frame each time, so that bytes
// which a change gives another meaning are kept.
func (s *settler) mendInPlace() error {
	s.steps += s.m.steps + len(s.frame)
	s.m.decode(s.definition, s.frame, true)
	if !s.m.failed {
		return nil
	}
	s.noteFrame()
	failure := s.m.failure
	s.want = s.m.top
	adopt(&s.want)
	hasRunOut := failure.cause == tooShort || failure.cause == noTerminator
	if hasRunOut && s.shrink(&failure) || !hasRunOut && s.mend(&failure) {
		var err error
		s.frame, err = writeFrame(s.want)
		return cmp.Or(err, errAgain)
	}
	// What is left of the field that failed would end up behind those that are made up.
	if failure.node != nil && !failure.node.inInstance {
		s.m.streams[failure.stream].node.unread = nil
	}
	s.want.walk(func(n *node) { n.slot = nil })
	return s.settle()
}

// adopt makes a tree its own twin, without the nodes that decoding did not finish.
func adopt(slot **node) {
	n := *slot
	if n == nil {
		return
	}
	if !n.isDecided() || n.content != nil && !n.isRead {
		*slot = nil
		return
	}
	n.slot = slot
	items := n.items
	if n.isRecord() {
		items = n.sequence()
	}
	for i := range items {
		adopt(&items[i])
	}
}

// shrink lowers the size of a part that is larger than its stream.
func (s *solver) shrink(f *failure) bool {
	n := f.node
	return f.cause == tooShort && n != nil && n.isSized && s.solveMeasure(n, n.content.Size, f.have/2*n.content.sizeUnit())
}
