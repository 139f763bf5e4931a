package schema

import (
	"iter"
	"slices"
)

// A turn is one field on the way from the top of a frame, and the case that it must take.
type turn struct {
	field  *Field
	chosen int // noCase for a field with no choice
}

func (t turn) content() *Content {
	if t.chosen == noCase {
		return t.field.Content
	}
	return t.field.Cases[t.chosen].Content
}

// turnsOf returns a turn for each case of a field, or the one turn of a field with no choice.
func turnsOf(f *Field) []turn {
	if f.On == nil {
		return []turn{{field: f, chosen: noCase}}
	}
	turns := make([]turn, len(f.Cases))
	for i := range turns {
		turns[i] = turn{field: f, chosen: i}
	}
	return turns
}

// mostWays is how many ways to one type are tried. Another may be open where the first is not.
const mostWays = 6

// routes yields a route to each turn of the definition, and several to those in a type that has
// several uses. A route is valid until the next.
func (d *Definition) routes() iter.Seq[[]turn] {
	return func(yield func([]turn) bool) {
		visits := map[*Type]int{}
		var walk func(t *Type, route []turn) bool
		walk = func(t *Type, route []turn) bool {
			isRecursive := slices.ContainsFunc(route, func(on turn) bool { return on.field.owner == t })
			if isRecursive || visits[t] == mostWays || len(route) == mostDepth {
				return true
			}
			visits[t]++
			for _, f := range t.fields[len(t.Parameters):] {
				for _, next := range turnsOf(f) {
					further := append(route, next)
					if !yield(further) || next.opensType() && !walk(next.content().Type, further) {
						return false
					}
				}
			}
			return true
		}
		walk(d.root.Type, nil)
	}
}

// opensType reports whether the turn is its field's first that leads to some type.
func (t turn) opensType() bool {
	c := t.content()
	return c != nil && c.Kind == Record && (t.chosen == noCase || t.field.caseNamed(c.Name) == t.chosen)
}

// routesToType yields a few routes that end in a choice of a type.
func (d *Definition) routesToType(name string) iter.Seq[[]turn] {
	return func(yield func([]turn) bool) {
		tries := 0
		for route := range d.routes() {
			last := route[len(route)-1]
			if last.chosen == noCase || !last.opensType() || last.content().Name != name {
				continue
			}
			tries++
			if tries > mostWays || !yield(slices.Clone(route)) {
				return
			}
		}
	}
}

// follow makes the settler steer its frame along a route.
func (s *settler) follow(route []turn) {
	s.route = route
	if route == nil {
		return
	}
	s.goal = func(matched bool) error {
		arrived, changed := s.steer(route, matched)
		switch {
		case changed:
			return errAgain
		case matched && !arrived:
			return refusal("a part that no frame was found to reach", "")
		}
		return nil
	}
}

// steer makes a change for the first turn that the frame does not take. Unless the whole frame
// has matched, it goes only as far as the two trees have been compared.
func (s *settler) steer(route []turn, matched bool) (arrived, changed bool) {
	n := s.m.top
	for i, next := range route {
		f := next.field
		if !n.isRecord() || !n.isRead || n.content.Type != f.owner {
			return false, false
		}
		if f.isInstance && matched {
			s.m.fieldOf(n.index, f)
			s.m.failed = false
		}
		n = n.items[f.slot]
		switch {
		case n == nil || n.slot == nil && (!n.inInstance || !matched):
			return false, false
		case n.omitted:
			return false, s.summon(n)
		case n.isList && len(n.items) == 0:
			return false, f.Count != nil && s.solveMeasure(n, f.Count, 1)
		case n.isList:
			n = n.items[0]
		}
		if !takes(n, next, i == len(route)-1) {
			return false, s.turnTo(n, next)
		}
	}
	return true, false
}

// takes reports whether a node has a turn's case. On the way, any case of the same type will do.
func takes(n *node, t turn, isLast bool) bool {
	if t.chosen == noCase || n.chosen == t.chosen {
		return true
	}
	return !isLast && n.content != nil && n.content.Name == t.content().Name
}

func (s *settler) turnTo(n *node, t turn) bool {
	if !n.isDecided() || !s.solveCase(n, t.chosen) {
		return false
	}
	// The choice may be by the size of the frame, which the old case must not add to.
	if n.slot != nil && (n.twin() == nil || n.twin().hold == free) {
		*n.slot = s.content(t.field, t.content())
	}
	return true
}
