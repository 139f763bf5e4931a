package xtce

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
)

// A wholeName is one that only one thing may have, in all the files.
type wholeName struct {
	kind kind
	path string
}

// noteName marks two elements as rivals if they have one name and differ. A mere copy does no harm.
func (db *database) noteName(name wholeName, e *element) {
	first := db.firstNamed[name]
	switch {
	case first == nil:
		db.firstNamed[name] = e
	case !isCopy(first, e):
		db.rivals[first], db.rivals[e] = e, first
	}
}

func isCopy(a, b *element) bool {
	if a.tag != b.tag || a.content() != b.content() || len(a.attributes) != len(b.attributes) {
		return false
	}
	for _, attribute := range a.attributes {
		if b.attribute(attribute.Name.Local) != attribute.Value {
			return false
		}
	}
	if a.tag == "RestrictionCriteria" {
		ours, arePlain := comparisonsIn(a)
		theirs, areAlsoPlain := comparisonsIn(b)
		if arePlain && areAlsoPlain {
			return slices.Equal(ours, theirs)
		}
	}
	return slices.EqualFunc(a.children, b.children, isCopy)
}

// A plainComparison is one of a parameter with a constant, which XTCE can spell in two ways.
type plainComparison struct {
	parameter, instance, operator, value string
	isCalibrated                         bool
}

// comparisonsIn returns those that must all hold, and reports false if the criteria have anything else.
func comparisonsIn(e *element) (all []plainComparison, arePlain bool) {
	of := func(ref *element, operator, value string) []plainComparison {
		return []plainComparison{{
			parameter: ref.attribute("parameterRef"), instance: ref.attribute("instance"),
			operator: cmp.Or(operator, "=="), value: value, isCalibrated: ref.flag("useCalibratedValue", true),
		}}
	}
	switch e.tag {
	case "Comparison":
		return of(e, e.attribute("comparisonOperator"), e.attribute("value")), true
	case "Condition":
		value := e.child("Value")
		return of(e.child("ParameterInstanceRef"), e.child("ComparisonOperator").content(), value.content()), value != nil
	case "RestrictionCriteria", "ComparisonList", "BooleanExpression", "ANDedConditions":
		for _, part := range e.all() {
			inner, arePlain := comparisonsIn(part)
			if !arePlain {
				return nil, false
			}
			all = append(all, inner...)
		}
		return all, true
	}
	return nil, false
}

// checkUnique reports a fault if an element's name has another definition.
func (db *database) checkUnique(e *element) {
	if rival := db.rivals[e]; rival != nil {
		db.conflict(e, rival)
	}
}

// checkList refuses two arguments or members of one name. Even a copy is a fault, since it may take a place of its own.
func (db *database) checkList(list []*element) {
	seen := map[string]*element{}
	for _, e := range list {
		if first := seen[e.name()]; first != nil {
			db.conflict(first, e)
		}
		seen[e.name()] = e
	}
}

func (db *database) conflict(first, second *element) {
	if compareSources(first.source, second.source) > 0 {
		first, second = second, first
	}
	found := "a second definition of " + quote(second.name())
	db.spoil(second.source, satcodec.ErrSyntax, second.tag, found, "only the one at "+first.source.String())
}
