package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"math"
	"slices"
	"strings"
)

const directivePrefix = "//satcodec:"

// A directiveRule says how a directive is written.
type directiveRule struct {
	usage       string
	least, most int  // arguments
	onStruct    bool // and else on a number
	onAnyType   bool
	needs       []string // one of these must stand beside it
}

const anyNumber = math.MaxInt

var directiveRules = map[string]directiveRule{
	"record":  {usage: "record BYTES", least: 1, most: 1, onStruct: true},
	"framed":  {usage: "framed FRAMING [HEX…]", least: 1, most: anyNumber, onStruct: true, needs: []string{"record"}},
	"message": {usage: "message [VARIANT…]", most: anyNumber, onStruct: true},
	"endian":  {usage: "endian little|big", least: 1, most: 1, onStruct: true},
	"enum":    {usage: "enum"},
	"linear":  {usage: "linear ACCESSOR GAIN OFFSET", least: 3, most: 3},
	"curve":   {usage: "curve ACCESSOR VARIABLE", least: 2, most: 2},
	"partial": {usage: "partial ACCESSOR VARIABLE", least: 2, most: 2},
	"unit":    {usage: "unit SYMBOL", least: 1, most: anyNumber, needs: []string{"linear", "curve", "partial"}},
	"time":    {usage: "time [EPOCH SECONDS]", most: 2, onAnyType: true},
	"bits":    {usage: "bits N", least: 1, most: 1},
}

func (s *source) addType(spec *ast.TypeSpec, doc *ast.CommentGroup) error {
	d := &decl{name: spec.Name.Name, spec: spec, directives: map[string][]string{}}
	s.decls = append(s.decls, d)
	s.byName[d.name] = d
	if doc == nil {
		return nil
	}
	for _, c := range doc.List {
		if text, ok := strings.CutPrefix(c.Text, directivePrefix); ok {
			if err := d.addDirective(strings.Fields(text)); err != nil {
				return s.errorf(c, "%s: %v", c.Text, err)
			}
		}
	}
	return nil
}

func (d *decl) addDirective(words []string) error {
	if len(words) == 0 || directiveRules[words[0]].usage == "" {
		return fmt.Errorf("unknown directive: want one of %s", strings.Join(slices.Sorted(maps.Keys(directiveRules)), ", "))
	}
	name, arguments := words[0], words[1:]
	rule := directiveRules[name]
	switch {
	case len(arguments) < rule.least || len(arguments) > rule.most:
		return fmt.Errorf("want %s%s", directivePrefix, rule.usage)
	case d.has(name):
		return errors.New("the directive is given twice")
	case d.isGeneric() || d.isAlias():
		return errors.New("a generic type or an alias cannot have directives")
	case name == "endian" && !isByteOrder(arguments[0]):
		return fmt.Errorf("want %s%s", directivePrefix, rule.usage)
	}
	d.directives[name] = arguments
	return nil
}

// checkDirectives refuses a directive that does not suit its type, or lacks one that it needs.
func (s *source) checkDirectives(d *decl) error {
	_, isBasic := d.goType.Underlying().(*types.Basic)
	for _, name := range slices.Sorted(maps.Keys(d.directives)) {
		switch rule := directiveRules[name]; {
		case isInvalid(d.goType):
			return s.unresolved(d.spec, d.name)
		case rule.onAnyType:
		case rule.onStruct && !isStruct(d.goType):
			return s.errorf(d.spec, "%s: the directive %s is for a struct", d.name, name)
		case !rule.onStruct && !isBasic:
			return s.errorf(d.spec, "%s: the directive %s is for a number", d.name, name)
		case rule.needs != nil && !slices.ContainsFunc(rule.needs, d.has):
			return s.errorf(d.spec, "%s: the directive %s needs %s beside it", d.name, name, strings.Join(rule.needs, " or "))
		}
	}
	return nil
}

// checkStrayDirectives refuses what looks like a directive and would have no effect.
func (s *source) checkStrayDirectives(file *ast.File, attached map[*ast.CommentGroup]bool) error {
	for _, group := range file.Comments {
		for _, c := range group.List {
			if strings.HasPrefix(c.Text, directivePrefix) && !attached[group] {
				return s.errorf(c, "%s must stand right above a type", c.Text)
			}
			spaced, ok := strings.CutPrefix(c.Text, "// satcodec:")
			if name, _, _ := strings.Cut(spaced, " "); ok && directiveRules[name].usage != "" {
				return s.errorf(c, "a directive has no space after the slashes: want %s%s", directivePrefix, spaced)
			}
		}
	}
	return nil
}
