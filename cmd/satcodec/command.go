package main

import (
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/painani"
)

var commandVerb = verb{
	name: "command", arguments: "painani [NAME [ARG]]", summary: "prints an uplink command as hex, or lists the commands",
	examples: `  satcodec command painani get-small-image 3
  satcodec command painani get-navigation stored
  satcodec command painani`,
	setUp: func(*flag.FlagSet) func(*job, []string) error { return printCommand },
}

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

// parseByte reads decimal, or hex after 0x. A leading zero does not mean octal.
func parseByte(s string) (uint8, error) {
	base := 10
	if digits, ok := strings.CutPrefix(strings.ToLower(s), "0x"); ok {
		s, base = digits, 16
	}
	n, err := strconv.ParseUint(s, base, 8)
	return uint8(n), err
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
		return "IMAGE", image(&c.Image)
	case *painani.GetSmallImage:
		return "IMAGE", image(&c.Image)
	case *painani.GetNavigation:
		return "live|stored", func(s string) (err error) {
			c.Source, err = choose("source", s, []painani.NavigationSource{painani.Live, painani.Stored}, painani.NavigationSource.String)
			return err
		}
	}
	return "", nil
}

func printCommand(j *job, args []string) error {
	if len(args) == 0 || !strings.EqualFold(args[0], string(painani.Format)) {
		return misusef("only painani has uplink commands: satcodec command painani [NAME [ARG]]")
	}
	if len(args) == 1 {
		for _, c := range painani.Commands() {
			usage, _ := argument(c)
			fmt.Fprintf(j.out, "%-28s command %d\n", commandName(c)+" "+usage, c.Number())
		}
		return nil
	}
	c, err := findCommand(args[1])
	if err != nil {
		return misuse{err}
	}
	usage, set := argument(c)
	if len(args[2:]) != len(strings.Fields(usage)) {
		return misusef("usage: satcodec command painani %s %s", commandName(c), usage)
	} else if set != nil {
		if err := set(args[2]); err != nil {
			return misuse{err}
		}
	}
	frame, err := painani.Encode(c)
	if err == nil {
		fmt.Fprintf(j.out, "%x\n", frame)
	}
	return err
}
