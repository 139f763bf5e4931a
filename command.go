package satcodec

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
}

// An Argument is a value that a [Command] takes.
type Argument struct {
	Name    string
	Summary string
	Kind    ArgumentKind
	Unit    Unit
	// Min and Max are the range of a number, in its unit, or of the size of a text or of bytes.
	// An end that is open is infinite.
	Min, Max float64
	States   []State // of a StateArgument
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
