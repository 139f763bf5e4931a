package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/painani"
)

// commandName spells GetOrbit as get-orbit.
func commandName(c painani.Command) string {
	var name strings.Builder
	for i, r := range c.Type() {
		if r < 'a' && i > 0 {
			name.WriteByte('-')
		}
		name.WriteRune(r | ' ')
	}
	return name.String()
}

// findCommand takes a command's number, or its name with or without the dashes
// and the "get".
func findCommand(name string) (painani.Command, error) {
	bare := func(s string) string {
		return strings.TrimPrefix(strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(s)), "get")
	}
	number, err := parseByte(name)
	var names []string
	for _, c := range painani.Commands() {
		if err == nil && number == c.Number() || bare(name) == bare(c.Type()) {
			return c, nil
		}
		names = append(names, fmt.Sprintf("%s (%d)", commandName(c), c.Number()))
	}
	return nil, fmt.Errorf("no command is called %q: want one of %s", name, strings.Join(names, ", "))
}

func parseByte(s string) (uint8, error) {
	n, err := parseNumber(s, 8)
	return uint8(n), err
}

// parseNumber reads decimal, or hex after 0x. A leading zero does not mean octal.
func parseNumber(s string, bits int) (uint64, error) {
	base := 10
	if digits, ok := strings.CutPrefix(strings.ToLower(s), "0x"); ok {
		s, base = digits, 16
	}
	return strconv.ParseUint(s, base, bits)
}

// releasedUsage spells the one argument that a command of Painani-2 may have, which needs no name.
func releasedUsage(c satcodec.Command) string {
	if len(c.Arguments) == 0 {
		return ""
	}
	var states []string
	for _, state := range c.Arguments[0].States {
		states = append(states, state.Name)
	}
	return cmp.Or(strings.Join(states, "|"), strings.ToUpper(c.Arguments[0].Name))
}

// listPainani lists the commands under their short names, with their numbers.
func listPainani(w io.Writer, s satcodec.Satellite) error {
	for _, c := range painani.Commands() {
		command, err := s.Command(c.Type())
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%-28s command %d\n", commandName(c)+" "+releasedUsage(command), c.Number())
	}
	return nil
}

// respellPainani turns a line such as "small-image 3" into "GetSmallImage Image=3".
func respellPainani(s satcodec.Satellite, args []string) ([]string, error) {
	c, err := findCommand(args[0])
	if err != nil {
		return nil, err
	}
	command, err := s.Command(c.Type())
	if err != nil {
		return nil, err
	}
	values := args[1:]
	hasNames := slices.ContainsFunc(values, func(value string) bool { return strings.Contains(value, "=") })
	if !hasNames && len(values) != len(command.Arguments) {
		return nil, fmt.Errorf("usage: satcodec command painani %s", strings.TrimSpace(commandName(c)+" "+releasedUsage(command)))
	}
	respelt := []string{command.Name}
	for i, value := range values {
		if !hasNames {
			value = command.Arguments[i].Name + "=" + value
		}
		respelt = append(respelt, value)
	}
	return respelt, nil
}
