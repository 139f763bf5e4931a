package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/painani"
)

const imageArgument = "IMAGE"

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

// argument returns what a command takes, if anything, and how to set it.
func argument(c painani.Command) (usage string, set func(string) error) {
	image := func(number *uint8) func(string) error {
		return func(s string) (err error) {
			if *number, err = parseByte(s); err != nil {
				return fmt.Errorf("image number out of range: found %q, want 0 to 255", s)
			}
			return nil
		}
	}
	switch c := c.(type) {
	case *painani.GetLargeImage:
		return imageArgument, image(&c.Image)
	case *painani.GetSmallImage:
		return imageArgument, image(&c.Image)
	case *painani.GetNavigation:
		return "live|stored", func(s string) (err error) {
			c.Source, err = choose("source", s, []painani.NavigationSource{painani.Live, painani.Stored}, painani.NavigationSource.String)
			return err
		}
	}
	return "", nil
}

// parseCommand takes a command's name, and its argument if it has one.
func parseCommand(args []string) (painani.Command, error) {
	c, err := findCommand(args[0])
	if err != nil {
		return nil, err
	}
	usage, set := argument(c)
	if len(args[1:]) != len(strings.Fields(usage)) {
		return nil, fmt.Errorf("usage: satcodec command painani %s", strings.TrimSpace(commandName(c)+" "+usage))
	}
	if set != nil {
		err = set(args[1])
	}
	return c, err
}
