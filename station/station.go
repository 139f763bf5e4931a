// Package station turns any input into decoded results: files, folders, streams,
// recordings, a live TNC, or samples over UDP.
//
//	for result, err := range station.Files(ctx, "pass.kiss", "pass.wav") {
//
// Each step of the loop has a result or an error. An [*Error] says where a frame or
// a whole input failed, and the loop may go on. Any other error says that the
// options are invalid, and ends the loop. The loop ends quietly when its context does.
//
// [Options] chooses the satellites, selects types and fields, and drops duplicates.
//
//   - To add satellites, see [Define] and [Satellites].
//   - To run a live station, see [Options.Receive] and [KISSServer].
//   - To send commands, see [Client].
//
// Package station/report writes results as text, JSON, CSV, InfluxDB's lines or a page of
// plots, and station/cli is the satcodec command.
package station

import (
	"cmp"
	"context"
	"io"
	"iter"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
)

const layer fault.Layer = "station"

// Options say how inputs are read. The zero Options detects the form of each input,
// and decodes the frames of the five satellites.
type Options struct {
	// Decoder has the options of detection, and the set that [Satellites] makes.
	Decoder detect.Decoder
	// Undecoded gives each frame as it is, whoever sent it. A result then has a
	// Frame, and no Message unless it was copied as text.
	Undecoded bool
	// Partial gives the certain fields of an incomplete CW copy.
	Partial bool

	// Form overrules the form that a file's content shows.
	Form capture.Form
	// Dates settles dates such as 01/02/2026.
	Dates capture.DateOrder
	// Zone is the zone of times that state none, in an input's text or its name. If it is nil, they are UTC.
	Zone *time.Location
	// Now, if set, is the clock that dates what comes from a pipe or any other stream that is no
	// regular file: its samples, unless [Recording.Start] is set, and its frames that bring no time.
	// It is usually [time.Now], which a [TNC] and [UDP] use if it is nil.
	Now func() time.Time
	// Links has the links that may be named, and that a recording is searched for. If it is nil,
	// they are [radio.DefaultLinks].
	Links *link.Set
	// Link, if set, is the only link that a recording is searched for. An input that is no
	// recording is then read as channel symbols of that link, of the type that Symbols names.
	Link    satcodec.Format
	Symbols radio.SymbolType
	// Recording says how recordings are demodulated.
	Recording Recording
	// Transfer, if set, takes each frame as a CCSDS transfer frame. The results are then the
	// packets, each with the place of the frame in which it ends. The inputs count as one
	// stream, so a packet may go on from one file to the next.
	Transfer Transfer
	// Edited reads the JSON of results, and builds each result from its "message" member,
	// not from its "hex". So changes made to the message take effect. Any other input is
	// read as usual, and its frames have a Message if they decode.
	Edited bool

	// Types, if not empty, selects types of message, in any case.
	Types []string
	// Fields, if not empty, selects readings by their name or the data sheet's. Gyro
	// selects Gyro.X too. A frame with none of them is left out.
	Fields []string
	// Unique drops the copies of a message that several stations heard. With Undecoded, it also
	// drops those of a frame that is no satellite's.
	Unique bool

	// Forward lists writers that are given each frame, whether or not it decodes or is selected.
	// They get no copies that Unique knows of. With Transfer, they get the packets.
	Forward []FrameWriter

	// ReuseResult saves time on large archives. A result and its Frame are then valid
	// only until the next step of the loop.
	ReuseResult bool

	// Stdin is read for the path "-". If it is nil, that is os.Stdin.
	Stdin io.Reader
	Trace Trace
}

// A Trace has functions that are told what happens between the results. Any of them
// may be nil. They are called from the goroutine that runs the loop.
type Trace struct {
	// Progress is called before an input is read further, which may mean a wait. size is
	// 0 unless the input is a regular file. [Options.Receive] does not call it.
	Progress func(input string, done, size int64)
	// Ended is called after an input's last result.
	Ended func(input string)
	// Note is called with news that is not a failure, such as a reconnection.
	Note func(text string)
	// Duplicate and Unselected get the results that the options leave out.
	Duplicate, Unselected func(*Result)
	// TransferFrame gets each transfer frame, before its packets.
	TransferFrame func(*Result)
	// Channels is called at the end, with the frames that each virtual channel had and missed.
	Channels func([]ccsds.ChannelCount)
}

// Files reads files and folders with the zero [Options].
func Files(ctx context.Context, paths ...string) iter.Seq2[*Result, error] {
	return Options{}.Files(ctx, paths...)
}

// Files reads files, and the files below folders in order of name. With no path, it
// reads standard input. Recordings are demodulated on all cores, and their results
// keep the order of the files.
func (o Options) Files(ctx context.Context, paths ...string) iter.Seq2[*Result, error] {
	return o.readAlone(ctx, Paths(paths))
}

// Read reads one input, which may be live. The name stands in each [Place]. Like a
// file's name, it may also give the time of reception or the form.
func (o Options) Read(ctx context.Context, name string, r io.Reader) iter.Seq2[*Result, error] {
	return o.readAlone(ctx, Stream{Name: name, Reader: r})
}

// TNC reads KISS over TCP from an address such as localhost:8001, until the context
// ends. It reconnects when the connection is lost.
func (o Options) TNC(ctx context.Context, address string) iter.Seq2[*Result, error] {
	return o.readAlone(ctx, TNC{Address: address})
}

// Validate returns an error if the options name something that does not exist, or
// contradict one another. The methods that read report the same error.
func (o Options) Validate() error {
	if o.Decoder.Format != "" {
		if _, err := o.Decoder.Set.Lookup(o.Decoder.Format); err != nil {
			return err
		}
	}
	if o.Link != "" {
		if _, err := o.links().Lookup(o.Link); err != nil {
			return err
		}
	}
	return cmp.Or(validateDownlinks(o.Links, o.satellites()), o.validateRecording(), o.validateTransfer(), o.validateSelection())
}

func (o Options) links() *link.Set { return cmp.Or(o.Links, radio.DefaultLinks()) }

// satellites returns those that the decoder may choose from.
func (o Options) satellites() []satcodec.Satellite {
	return slices.DeleteFunc(o.Decoder.Set.Satellites(), func(s satcodec.Satellite) bool {
		return o.Decoder.Format != "" && s.Format != o.Decoder.Format
	})
}
