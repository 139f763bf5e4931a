package layout

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// A Command says that a message is one of a satellite's commands, for [Commands].
//
// Each field of the message is an argument, under the name of its reading, and with its unit,
// its states and the range that its bits can hold. The elements of an array and the fields of a
// struct may also be given together, as JSON: Gain=[1,2] is Gain[0]=1 and Gain[1]=2.
//
// A slice of samples is one array in JSON, of at most 4,096. In Ranges and Defaults, a name such
// as "Steps[].Delay" stands for that field of each sample. A number that has the method SetTime
// is given as a time.
type Command struct {
	// Message is a struct, or a pointer to one. What is no argument keeps the value that it has
	// here: the headers, and the spare fields.
	Message satcodec.Message
	Summary string
	// Ranges narrows what arguments allow.
	Ranges map[string]Range
	// Defaults has the arguments that may be left out, each spelt as on a command line.
	Defaults map[string]string

	// Replies has a message of each type that answers the command.
	Replies []satcodec.Message

	// These are as in [satcodec.Command].
	Repeatable, Unasked bool
	ReplyCount          func(command satcodec.Message, replies []satcodec.Message) int
	Answers             func(command, reply satcodec.Message) bool
	DecodeReply         func(frame []byte) (satcodec.Message, error)
}

// A Range limits a number in its unit, or the size of a text. An end that is open is infinite.
type Range struct{ Min, Max float64 }

// Commands returns the function for [satcodec.Satellite.Commands]. If a command is described
// wrongly, as with a range for a field that it lacks, its Build always returns that error.
func Commands(commands ...Command) func() []satcodec.Command {
	return func() (all []satcodec.Command) {
		for _, c := range commands {
			all = append(all, c.derive())
		}
		return all
	}
}

func (c Command) derive() satcodec.Command {
	derived := satcodec.Command{
		Summary: c.Summary, Repeatable: c.Repeatable, Unasked: c.Unasked,
		ReplyCount: c.ReplyCount, Answers: c.Answers, DecodeReply: c.DecodeReply,
	}
	for _, reply := range c.Replies {
		derived.Replies = append(derived.Replies, reply.Type())
	}
	if reflect.Indirect(reflect.ValueOf(c.Message)).Kind() != reflect.Struct {
		derived.Build = alwaysFail(fault.Layer("layout").Syntax("Command.Message", fault.None, "no struct", "one, or a pointer to one"))
		return derived
	}
	derived.Name = c.Message.Type()
	b, err := c.newBuilder()
	if err != nil {
		derived.Build = alwaysFail(err)
		return derived
	}
	derived.Arguments, derived.Build = b.describe(), b.build
	return derived
}

func alwaysFail(err error) func(map[string]string) (satcodec.Message, error) {
	return func(map[string]string) (satcodec.Message, error) { return nil, err }
}

// A builder makes the messages of one command.
type builder struct {
	template  satcodec.Message
	arguments []argument
	list      string // the name of its slice of samples, if it has one
}

func (c Command) newBuilder() (*builder, error) {
	b := &builder{template: c.Message, list: sampleList(c.Message)}
	arguments, err := argumentsOf(c.Message, b.list)
	if err != nil {
		return nil, err
	}
	b.arguments = arguments
	for _, name := range slices.Sorted(maps.Keys(c.Ranges)) {
		a := b.find(name)
		if a == nil {
			return nil, b.unknown("Ranges", name)
		}
		if !a.narrow(c.Ranges[name]) {
			return nil, b.layer().Unfit("Ranges", fault.None, "one that does not suit "+name, "a part of "+a.Allowed())
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.Defaults)) {
		a := b.find(name)
		if a == nil {
			return nil, b.unknown("Defaults", name)
		}
		a.Optional, a.Default = true, c.Defaults[name]
	}
	return b, nil
}

func (b *builder) layer() fault.Layer {
	return fault.Layer(string(b.template.Format()) + " " + b.template.Type())
}

func (b *builder) find(name string) *argument {
	i := slices.IndexFunc(b.arguments, func(a argument) bool { return a.Name == name })
	if i < 0 {
		return nil
	}
	return &b.arguments[i]
}

func (b *builder) unknown(field, name string) error {
	var names []string
	for _, a := range b.arguments {
		names = append(names, a.Name)
	}
	want := "none"
	if len(names) > 0 {
		want = "one of " + strings.Join(names, ", ")
	}
	return b.layer().New(satcodec.ErrUnknown, field, fault.None, fault.Quote(name), want)
}

func (b *builder) build(given map[string]string) (satcodec.Message, error) {
	m := clone(b.template)
	if b.list == "" {
		return b.fill(m, given)
	}
	sized, given, err := b.withSamples(m, given)
	if err != nil {
		return nil, err
	}
	return sized.fill(m, given)
}

func (b *builder) fill(m satcodec.Message, given map[string]string) (satcodec.Message, error) {
	values := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if err := b.spread(values, name, given[name]); err != nil {
			return nil, err
		}
	}
	for _, a := range b.arguments {
		text, isGiven := values[a.Name]
		if !isGiven && !a.Optional {
			return nil, b.layer().Syntax(a.Name, fault.None, "no value", a.Allowed())
		}
		if !isGiven {
			text = a.Default
		}
		if kind := a.set(member(m, a.Name), text); kind != 0 {
			return nil, b.layer().New(kind, a.Name, fault.None, fault.Quote(text), a.Allowed())
		}
	}
	return m, nil
}

// spread adds a value under its argument's name. If it is JSON for several, it adds each of them.
func (b *builder) spread(values map[string]string, name, text string) error {
	if _, isTaken := values[name]; isTaken {
		return b.layer().Syntax(name, fault.None, "two values", "one")
	}
	if b.find(name) != nil {
		values[name] = text
		return nil
	}
	isInside := func(a argument) bool {
		return strings.HasPrefix(a.Name, name+".") || strings.HasPrefix(a.Name, name+"[")
	}
	if !slices.ContainsFunc(b.arguments, isInside) {
		return b.unknown("argument", name)
	}
	parts, ok := splitJSON(text)
	if !ok {
		return b.layer().Syntax(name, fault.None, fault.Quote(text), "an array or a structure in JSON")
	}
	for _, step := range slices.Sorted(maps.Keys(parts)) {
		if err := b.spread(values, name+step, parts[step]); err != nil {
			return err
		}
	}
	return nil
}
