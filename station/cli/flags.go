package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

// parse takes flags from anywhere before a "--", and returns the other arguments.
func parse(flags *flag.FlagSet, args []string) (rest []string, err error) {
	var literal []string
	if i := slices.Index(args, "--"); i >= 0 {
		args, literal = args[:i], args[i+1:]
	}
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		args = flags.Args()
		if len(args) > 0 {
			rest = append(rest, args[0])
			args = args[1:]
		}
	}
	return append(rest, literal...), nil
}

// choose finds an option by its name, in any case. Its error lists the names.
func choose[T any](what, name string, options []T, nameOf func(T) string) (none T, err error) {
	var names []string
	for _, o := range options {
		names = append(names, nameOf(o))
		if strings.EqualFold(nameOf(o), name) {
			return o, nil
		}
	}
	return none, fmt.Errorf("no %s is called %q: want one of %s", what, name, strings.Join(names, ", "))
}

// choiceFlag declares a flag that takes one of some names.
func choiceFlag[S ~string](flags *flag.FlagSet, value *S, name, usage string, options ...S) {
	flags.Func(name, fmt.Sprintf("%s: %s", usage, listOf(options)), func(s string) (err error) {
		*value, err = choose("choice", s, options, func(o S) string { return string(o) })
		return err
	})
}

// listFlag declares a flag that takes names with commas between, and may be repeated.
func listFlag(flags *flag.FlagSet, names *[]string, name, usage string) {
	flags.Func(name, usage, func(list string) error {
		*names = append(*names, splitList(list)...)
		return nil
	})
}

func splitList(list string) []string {
	names := strings.Split(list, ",")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names
}

// listOf returns names with spaces between.
func listOf[S ~string](names []S) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, " ")
}
