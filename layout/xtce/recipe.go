package xtce

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/schema"
)

// A recipe builds a command. It turns the arguments into the JSON of its message, which the engine encodes.
type recipe struct {
	title      string
	definition *schema.Definition
	fault      *satcodec.Error

	arguments   []satcodec.Argument
	ingredients []ingredient
}

// An ingredient is one slot of the command, with what the definition says of its value.
type ingredient struct {
	name     string
	of       *dataType
	path     []string
	mayLack  bool
	initial  string
	assigned []assignment
}

func (in *ingredient) isFixed() bool {
	return slices.ContainsFunc(in.assigned, func(a assignment) bool { return a.members == nil })
}

func (r *recipe) add(s *slot, assigned []assignment) {
	in := ingredient{name: printable(s.named.name()), of: s.of, path: s.path, mayLack: s.mayLack, assigned: assigned}
	in.initial = cmp.Or(s.named.attribute("initialValue"), s.of.attribute("initialValue"))
	r.ingredients = append(r.ingredients, in)
	isListed := slices.ContainsFunc(r.arguments, func(a satcodec.Argument) bool { return a.Name == in.name })
	if in.isFixed() || isListed {
		return
	}
	argument := s.of.describe()
	argument.Name, argument.Default = in.name, printable(in.initial)
	argument.Summary = strings.Trim(s.named.summary()+"; "+argument.Summary, "; ")
	argument.Optional = in.initial != "" || in.mayLack || s.of.hasDefaults(assigned) || r.definition.IsMeasure(s.path)
	r.arguments = append(r.arguments, argument)
}

func (r *recipe) layer() fault.Layer { return fault.Layer(r.title) }

func (r *recipe) build(given map[string]string) (satcodec.Message, error) {
	if r.fault != nil {
		return nil, r.layer().New(r.fault.Kind, "", fault.None, r.fault.Found+" ("+r.fault.Layer+")", r.fault.Want)
	}
	if err := r.checkNames(given); err != nil {
		return nil, err
	}
	// Whether the command has a field with a condition shows only once the fields before it are encoded.
	isPresent := map[*ingredient]bool{}
	for {
		m, err := r.encode(given, isPresent)
		if err != nil {
			return nil, err
		}
		if !r.findPresent(m, isPresent) {
			return m, r.checkComputed(m)
		}
	}
}

func (r *recipe) checkNames(given map[string]string) error {
	var names []string
	for _, a := range r.arguments {
		names = append(names, a.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			want := "one of " + strings.Join(names, ", ")
			if names == nil {
				want = "none"
			}
			return r.layer().New(satcodec.ErrUnknown, "", fault.None, "the argument "+quote(name), want)
		}
	}
	return nil
}

// findPresent marks the next field with a condition that a message has, and reports whether there is one.
func (r *recipe) findPresent(m satcodec.Editable, isPresent map[*ingredient]bool) bool {
	for i := range r.ingredients {
		in := &r.ingredients[i]
		if in.mayLack && !isPresent[in] && schema.Has(m, in.path) {
			isPresent[in] = true
			return true
		}
	}
	return false
}

func (r *recipe) encode(given map[string]string, isPresent map[*ingredient]bool) (satcodec.Editable, error) {
	tree := map[string]any{}
	for i := range r.ingredients {
		in := &r.ingredients[i]
		text, isGiven := given[in.name]
		if in.mayLack && !isPresent[in] && !isGiven {
			continue
		}
		value, err := r.valueOf(in, text, isGiven)
		if err != nil {
			return nil, r.claim(err)
		}
		if value != nil {
			put(tree, in.path, value)
		}
	}
	text, err := json.Marshal(tree)
	if err != nil {
		return nil, err
	}
	m := r.definition.New(r.title)
	return m.(satcodec.Editable), r.claim(json.Unmarshal(text, m))
}

// claim puts the command's name on an error.
func (r *recipe) claim(err error) error {
	if e := fault.As(err); e != nil {
		e.Layer, e.Offset = r.title, fault.None
		e.Field = strings.TrimSuffix(e.Field, "."+valueName)
	}
	return err
}

// valueOf returns a value for JSON, or nil for one that follows from the others.
func (r *recipe) valueOf(in *ingredient, text string, isGiven bool) (any, error) {
	isMeasure := func(path []string) bool { return r.definition.IsMeasure(slices.Concat(in.path, path)) }
	v := valuer{assigned: in.assigned, isMeasure: isMeasure}
	if !isGiven && in.initial != "" && !isMeasure(nil) {
		text, isGiven = in.initial, true
	}
	if !isGiven {
		return v.value(in.of, nil, in.name, nil)
	}
	return v.value(in.of, spelling(in.of, text), in.name, nil)
}

func put(tree map[string]any, path []string, value any) {
	for _, name := range path[:len(path)-1] {
		inner, exists := tree[name].(map[string]any)
		if !exists {
			inner = map[string]any{}
			tree[name] = inner
		}
		tree = inner
	}
	tree[path[len(path)-1]] = value
}

// checkComputed holds a size or a count to its valid range.
func (r *recipe) checkComputed(m satcodec.Editable) error {
	for _, in := range r.ingredients {
		if !r.definition.IsMeasure(in.path) {
			continue
		}
		if reading, err := m.Get(in.name); err == nil {
			if err := in.of.checkRange(in.name, reading.Value, reading.Raw.Float64()); err != nil {
				return r.claim(err)
			}
		}
	}
	return nil
}
