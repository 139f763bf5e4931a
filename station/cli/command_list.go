package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/detect"
)

func hasCommands(s satcodec.Satellite) bool { return s.Commands != nil && len(s.Commands()) > 0 }

// satellite finds one that has commands.
func (u *uplink) satellite(name string) (satcodec.Satellite, error) {
	isNamed := func(s satcodec.Satellite) bool { return strings.EqualFold(string(s.Format), name) }
	all := u.j.set.Satellites()
	i := slices.IndexFunc(all, isNamed)
	if i < 0 {
		return satcodec.Satellite{}, fmt.Errorf("no satellite is called %q; %s", name, u.whoHasCommands())
	}
	s := all[i]
	if hasCommands(s) {
		return s, nil
	}
	if !slices.ContainsFunc(u.j.defined, isNamed) {
		return s, fmt.Errorf("%s has no commands; %s", s.Format, u.whoHasCommands())
	}
	if slices.ContainsFunc(slices.Concat(u.j.others, detect.Builtin()), isNamed) {
		return s, fmt.Errorf("%s comes from a file of -define, which has no commands, and replaces the built-in satellite of that name: "+
			"rename the file, or leave it out", s.Format)
	}
	return s, fmt.Errorf("%s comes from a file of -define, which has no commands; %s", s.Format, u.whoHasCommands())
}

func (u *uplink) whoHasCommands() string {
	var names []string
	for _, s := range u.j.set.Satellites() {
		if hasCommands(s) {
			names = append(names, string(s.Format))
		}
	}
	if len(names) == 0 {
		return fmt.Sprintf("only %s has uplink commands", csp.Format)
	}
	slices.Sort(names)
	return fmt.Sprintf("only %s and %s have uplink commands", strings.Join(names, ", "), csp.Format)
}

// listCommands prints each command, and under it its arguments and its replies.
func listCommands(w io.Writer, commands []satcodec.Command) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, c := range commands {
		fmt.Fprintln(table, withSummary(satcodec.Text(c.Name).String(), c.Summary))
		for _, a := range c.Arguments {
			fmt.Fprintf(table, "  %s=\t%s\n", satcodec.Text(a.Name), withSummary(describeArgument(a), a.Summary))
		}
		if err := standingFault(c); err != nil {
			fmt.Fprintln(table, "  cannot be built:", err)
		}
		if len(c.Replies) > 0 {
			fmt.Fprintln(table, "  answered by", satcodec.Text(strings.Join(c.Replies, ", ")))
		}
		if c.Repeatable {
			fmt.Fprintln(table, "  repeatable")
		}
	}
	return table.Flush()
}

// standingFault returns the error of a command that takes no arguments and still fails. One that
// is described wrongly looks like that.
func standingFault(c satcodec.Command) error {
	if len(c.Arguments) > 0 || c.Build == nil {
		return nil
	}
	_, err := c.Build(nil)
	return err
}

func describeArgument(a satcodec.Argument) string {
	switch {
	case a.Default != "":
		return fmt.Sprintf("%s (default %s)", a.Allowed(), satcodec.Text(a.Default))
	case a.Optional:
		return a.Allowed() + " (optional)"
	}
	return a.Allowed()
}

// withSummary puts a summary, which may run over several lines of its file, on the same line.
func withSummary(line, summary string) string {
	words := strings.Fields(summary)
	if len(words) == 0 {
		return line
	}
	return line + ": " + satcodec.Text(strings.Join(words, " ")).String()
}
