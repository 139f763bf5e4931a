package satcodec

import (
	"math"
	"strconv"
	"strings"
)

// A Command describes one command of a satellite, and builds it.
type Command struct {
	// Name is the Type of the command's message.
	Name      string
	Summary   string
	Arguments []Argument
	// Build returns the command's message. Each value is spelt as on a command line: a number in
	// its unit, a state's name, true or false, a text, bytes as hex, a time as RFC 3339, and an
	// array or a structure as JSON. An argument that is unknown, missing or out of range is an
	// [*Error] with its name and what is allowed.
	Build func(arguments map[string]string) (Message, error)

	// Replies lists the types of message that answer it.
	Replies []string
	// Repeatable says that it is safe to send again when no reply comes.
	Repeatable bool
	// LacksLength says that it is a space packet whose length field the definition leaves at zero,
	// for the ground station to fill in.
	LacksLength bool

	// ReplyCount, if set, returns how many replies a message from Build has, given those that have
	// come. It returns 0 while that is not known, or [AnyReplyCount]. If it is nil, there is one.
	ReplyCount func(command Message, replies []Message) int
	// Answers, if set, is a further test of a message whose type is among Replies, such as that it
	// repeats the command's sequence number.
	Answers func(command, reply Message) bool
	// DecodeReply, if set, is tried before the satellite's Decode. It is for replies that can only
	// be told from other messages by the command that was sent.
	DecodeReply func(frame []byte) (Message, error)
	// Unasked says that the satellite also sends its replies unasked, as a beacon. They then do
	// not hold other commands back.
	Unasked bool
}

// AnyReplyCount is the ReplyCount of a [Command] whose replies end when the link falls silent.
const AnyReplyCount = -1

// Command finds a command by its name, in any case. Of a path such as "/Sat/Power/reset", an
// ending such as "power/reset" or "reset" is enough if no other command has it. A name that
// fits no command, or several, is an [ErrUnknown] error that lists the choices.
func (s Satellite) Command(name string) (Command, error) {
	var all []Command
	if s.Commands != nil {
		all = s.Commands()
	}
	ending := "/" + strings.ToLower(strings.TrimPrefix(name, "/"))
	tests := []func(whole string) bool{
		func(whole string) bool { return whole == name },
		func(whole string) bool { return strings.EqualFold(whole, name) },
		func(whole string) bool { return strings.HasSuffix(whole, "/"+name) },
		func(whole string) bool { return strings.HasSuffix(strings.ToLower(whole), ending) },
	}
	unknown := &Error{Kind: ErrUnknown, Layer: string(s.Format), Field: "command", Offset: NoOffset, Found: strconv.Quote(name)}
	for _, fits := range tests {
		var fitting []Command
		for _, c := range all {
			if fits(c.Name) {
				fitting = append(fitting, c)
			}
		}
		if len(fitting) == 1 {
			return fitting[0], nil
		}
		if len(fitting) > 1 {
			unknown.Found += ", which fits several"
			unknown.Want = oneOfCommands(fitting)
			return Command{}, unknown
		}
	}
	unknown.Want = oneOfCommands(all)
	return Command{}, unknown
}

func oneOfCommands(commands []Command) string {
	const mostListed = 30
	if len(commands) == 0 {
		return "a satellite that has commands"
	}
	var names []string
	for _, c := range commands[:min(len(commands), mostListed)] {
		names = append(names, c.Name)
	}
	if len(commands) > mostListed {
		return oneOf(names) + ", and " + strconv.Itoa(len(commands)-mostListed) + " more"
	}
	return oneOf(names)
}

func oneOf(names []string) string { return "one of " + Text(strings.Join(names, ", ")).String() }

// An Argument is a value that a [Command] takes.
type Argument struct {
	Name    string
	Summary string
	Kind    ArgumentKind
	Unit    Unit
	// Min and Max are the range of a number, in its unit, or of the size of a text or of bytes.
	// An end that is open is infinite.
	Min, Max float64
	// ExcludesMin and ExcludesMax say that the end itself is not allowed.
	ExcludesMin, ExcludesMax bool

	States []State // of a StateArgument
	// Optional says that it may be left out. It then has its Default, or if that is empty it
	// follows from the others, as a count does.
	Optional bool
	Default  string
}

// An ArgumentKind says how an [Argument] is spelt.
type ArgumentKind string

// The kinds of argument.
const (
	IntegerArgument   ArgumentKind = "integer"
	NumberArgument    ArgumentKind = "number"
	FlagArgument      ArgumentKind = "flag"
	StateArgument     ArgumentKind = "state"
	TextArgument      ArgumentKind = "text"
	BytesArgument     ArgumentKind = "bytes"
	TimeArgument      ArgumentKind = "time"
	ArrayArgument     ArgumentKind = "array"
	StructureArgument ArgumentKind = "structure"
)

// Allowed says what the argument takes, as in "an integer from 1 to 600 s" or "one of off, on".
// It is escaped for a terminal.
func (a Argument) Allowed() string {
	switch a.Kind {
	case IntegerArgument:
		return "an integer" + a.span(" from ", a.Unit)
	case NumberArgument:
		return "a number" + a.span(" from ", a.Unit)
	case FlagArgument:
		return "true or false"
	case StateArgument:
		var names []string
		for _, state := range a.States {
			names = append(names, state.Name)
		}
		return oneOf(names)
	case TextArgument:
		return "a text" + a.size()
	case BytesArgument:
		return "hex" + a.size()
	case TimeArgument:
		return "a time such as 2026-03-14T12:00:00Z"
	case ArrayArgument:
		return "an array in JSON"
	case StructureArgument:
		return "a structure in JSON"
	}
	return Text(a.Kind).String()
}

func (a Argument) size() string {
	if a.Min <= 0 && math.IsInf(a.Max, 1) {
		return ""
	}
	return a.span(" of ", "bytes")
}

// span spells the range. preposition leads one that has two ends.
func (a Argument) span(preposition string, unit Unit) string {
	suffix := ""
	if unit != "" {
		suffix = " " + Text(unit).String()
	}
	hasMin, hasMax := !math.IsInf(a.Min, 0), !math.IsInf(a.Max, 0)
	switch {
	case a.ExcludesMin || a.ExcludesMax:
		return " that is " + a.spellEnds() + suffix
	case a.Min == a.Max:
		return " of exactly " + spellLimit(a.Min) + suffix
	case hasMin && hasMax:
		return preposition + spellLimit(a.Min) + " to " + a.spellMax() + suffix
	case hasMin:
		return " of at least " + spellLimit(a.Min) + suffix
	case hasMax:
		return " of at most " + a.spellMax() + suffix
	case unit != "":
		return " in" + suffix
	}
	return ""
}

// spellEnds spells a range that excludes an end, as in "above 0 and at most 30".
func (a Argument) spellEnds() string {
	var ends []string
	switch {
	case a.ExcludesMin:
		ends = append(ends, "above "+spellLimit(a.Min))
	case !math.IsInf(a.Min, 0):
		ends = append(ends, "at least "+spellLimit(a.Min))
	}
	switch {
	case a.ExcludesMax:
		ends = append(ends, "below "+spellLimit(a.Max))
	case !math.IsInf(a.Max, 0):
		ends = append(ends, "at most "+a.spellMax())
	}
	return strings.Join(ends, " and ")
}

func spellLimit(x float64) string {
	const largestInFull = 1e21
	switch {
	case math.Abs(x) >= largestInFull:
		return strconv.FormatFloat(x, 'g', -1, 64)
	case x == math.Trunc(x):
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// spellMax undoes the rounding of a wide integer's limit, such as 2⁶⁴-1, to a power of two.
func (a Argument) spellMax() string {
	const floatBits = 53
	fraction, exponent := math.Frexp(a.Max)
	bits := exponent - 1
	if a.Kind != IntegerArgument || fraction != 0.5 || bits <= floatBits || bits > 64 {
		return spellLimit(a.Max)
	}
	return strconv.FormatUint(math.MaxUint64>>(64-bits), 10)
}
