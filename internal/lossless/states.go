package lossless

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
)

// An enum is a type whose values have names, as satcodec-gen writes it.
type enum interface{ States() []satcodec.State }

// taggedStates returns the states of a struct's field by its tag, or by that of the nearest
// embedded field around it.
func taggedStates(t reflect.Type, index []int) (states []satcodec.State) {
	names := ""
	for depth := len(index); depth > 0 && names == ""; depth-- {
		names = t.FieldByIndex(index[:depth]).Tag.Get("states")
	}
	if names == "" {
		return nil
	}
	for raw, name := range strings.Split(names, ",") {
		states = append(states, satcodec.State{Raw: int64(raw), Name: name})
	}
	return states
}

// setScalarOrState is setScalar, but also takes the name of a state. A name that reads as a
// number is that number. states are those of the tags around v.
func setScalarOrState(text []byte, v reflect.Value, states []satcodec.State) error {
	err := setScalar(text, v)
	if !errors.Is(err, satcodec.ErrSyntax) {
		return err
	}
	if named, ok := v.Interface().(enum); ok {
		states = named.States()
	}
	if len(states) == 0 {
		return err
	}
	isFlag := v.Kind() == reflect.Bool
	switch raws := valuesNamed(states, string(text)); {
	case len(raws) > 1:
		return mismatch(text, "a number, since several values have that name")
	case len(raws) == 0 && isFlag:
		return mismatch(text, "true or false, or one of "+listNames(states))
	case len(raws) == 0:
		return mismatch(text, "a whole number, or one of "+listNames(states))
	case isFlag && raws[0] <= 1:
		v.SetBool(raws[0] == 1)
		return nil
	default:
		return setScalar(strconv.AppendInt(nil, raws[0], 10), v)
	}
}

func valuesNamed(states []satcodec.State, name string) (raws []int64) {
	for _, s := range states {
		if s.Name == name && name != "" && !slices.Contains(raws, s.Raw) {
			raws = append(raws, s.Raw)
		}
	}
	return raws
}

func listNames(states []satcodec.State) string {
	var names []string
	for _, s := range states {
		if s.Name != "" {
			names = append(names, strconv.Quote(s.Name))
		}
	}
	return strings.Join(names, ", ")
}
