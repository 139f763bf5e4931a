package layout

import (
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

// mostSamples is how many samples a command's argument may have.
const mostSamples = 4096

// anyIndex stands for each index in the name of a sample's argument, as in "Steps[].Delay".
const anyIndex = "[]"

// sampleList returns the name of a message's slice of samples, or "".
func sampleList(m satcodec.Message) string {
	for _, f := range reflect.VisibleFields(reflect.Indirect(reflect.ValueOf(m)).Type()) {
		isSlice := f.Type.Kind() == reflect.Slice && f.Type != reflect.TypeFor[satcodec.Text]()
		if isSlice && f.Tag.Get("upto") != "" {
			return f.Name
		}
	}
	return ""
}

func resize(list reflect.Value, length int) { list.Set(reflect.MakeSlice(list.Type(), length, length)) }

// nameInList returns the name of the argument for a sample's field.
func nameInList(m satcodec.Message, list, field string) string {
	if member(m, list).Type().Elem().Kind() == reflect.Struct {
		return list + anyIndex + "." + field
	}
	return list + anyIndex + strings.TrimPrefix(field, list)
}

func isOfSample(a argument) bool { return strings.Contains(a.Name, anyIndex) }

func atIndex(name string, i int) string {
	return strings.Replace(name, anyIndex, "["+strconv.Itoa(i)+"]", 1)
}

// describe lists the arguments. Those of a sample are one array.
func (b *builder) describe() (described []satcodec.Argument) {
	var ofSample []string
	for _, a := range b.arguments {
		if isOfSample(a) {
			ofSample = append(ofSample, a.Name+" is "+a.Allowed())
		} else {
			described = append(described, a.Argument)
		}
	}
	if b.list == "" {
		return described
	}
	return append(described, satcodec.Argument{Name: b.list, Kind: satcodec.ArrayArgument, Summary: strings.Join(ofSample, "; "), Max: mostSamples})
}

// withSamples gives a message as many samples as the JSON of its list has. It returns a builder
// with arguments for each of them, and the values with the list taken apart.
func (b *builder) withSamples(m satcodec.Message, given map[string]string) (*builder, map[string]string, error) {
	text, isGiven := given[b.list]
	samples, ok := splitJSON(text)
	switch {
	case !isGiven:
		return nil, nil, b.layer().Syntax(b.list, fault.None, "no value", "an array in JSON")
	case !ok || !strings.HasPrefix(strings.TrimSpace(text), "["):
		return nil, nil, b.layer().Syntax(b.list, fault.None, fault.Quote(text), "an array in JSON")
	case len(samples) > mostSamples:
		return nil, nil, b.layer().Range("len("+b.list+")", fault.None, int64(len(samples)), 0, mostSamples)
	}
	resize(member(m, b.list), len(samples))
	sized := &builder{template: b.template, arguments: slices.DeleteFunc(slices.Clone(b.arguments), isOfSample)}
	for i := range len(samples) {
		for _, a := range b.arguments {
			if isOfSample(a) {
				a.Name = atIndex(a.Name, i)
				sized.arguments = append(sized.arguments, a)
			}
		}
	}
	values := maps.Clone(given)
	delete(values, b.list)
	for step, sample := range samples {
		if _, isTaken := values[b.list+step]; isTaken {
			return nil, nil, b.layer().Syntax(b.list+step, fault.None, "two values", "one")
		}
		values[b.list+step] = sample
	}
	return sized, values, nil
}
