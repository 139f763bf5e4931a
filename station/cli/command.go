package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"io"
	"net"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio"
)

var commandVerb = verb{
	name: "command", arguments: "painani|csp [NAME [ARG]] [flags]", summary: "builds an uplink command, and with -send sends it and prints the replies",
	examples: `  satcodec command painani get-small-image 3
  satcodec command painani get-navigation stored -source N0CALL -destination CQ -wav uplink.wav
  satcodec command painani get-orbit -source N0CALL -destination CQ -send localhost:8001
  satcodec command painani get-large-image 0 -source N0CALL -destination CQ -send localhost:8001 -images pictures
  satcodec command csp uptime -source 10 -destination 1 -to kiss
  satcodec command painani`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		u := &uplink{j: j}
		u.declare(flags)
		choiceFlag(flags, &u.wanted.Link, "link", "with -wav, send on this `link` (default g3ruh for painani, ax100 for csp)", j.links.Names()...)
		flags.StringVar(&u.source, "source", "", "your call sign, or for csp your `node`")
		flags.StringVar(&u.destination, "destination", "", "the satellite's call sign, or for csp its `node`")
		choiceFlag(flags, &u.to, "to", "the output's `form` (default hex)", capture.Hex, capture.KISS)
		flags.StringVar(&u.tnc, "send", "", "transmit through the KISS TNC at `HOST:PORT`, and print the replies")
		flags.DurationVar(&u.timeout, "timeout", 0, "with -send, the longest `time` to wait (default: until 10s pass with no reply)")
		choiceFlag(flags, &u.format, "format", "with -send, the `format` of Painani-2's replies (default text)", "text", "json")
		flags.StringVar(&u.images, "images", "", "with -send, download the picture into this `folder`, going on from any earlier pass")
		flags.BoolVar(&u.crc, "crc", false, "for csp, set the CRC flag and append the CRC")
		flags.BoolVar(&u.codec.KISS, "kiss-crc", false, "for csp, append the CRC that libcsp's own KISS interface expects")
		flags.Func("csp-version", "for csp, the header's `version`: 1, or 2 as libcsp 2 sends it (default 1)", u.setCSPVersion)
		return u.run
	},
}

// An uplink is the flags that say what to do with a command.
type uplink struct {
	sound
	j                   *job
	source, destination string
	to                  capture.Form
	tnc, format, images string
	timeout             time.Duration
	crc                 bool
	codec               csp.Codec
}

func (u *uplink) run(args []string) error {
	switch {
	case u.tnc != "" && (u.path != "" || u.to != "") || u.path != "" && u.to != "":
		return misusef("give only one of -to, -wav and -send")
	case u.tnc == "" && (u.timeout != 0 || u.format != "" || u.images != ""):
		return misusef("-timeout, -format and -images need -send")
	case u.timeout < 0:
		return misusef("-timeout cannot be negative")
	case u.path == "" && u.wanted.Link != "":
		return misusef("-link needs -wav")
	case (u.source == "") != (u.destination == ""):
		return misusef("-source and -destination go together")
	}
	if err := u.check(u.j); err != nil {
		return err
	}
	if err := soundOutput(u.path).checkSiblings(args); err != nil {
		return err
	}
	switch {
	case len(args) > 0 && strings.EqualFold(args[0], string(painani.Format)):
		return u.runPainani(args[1:])
	case len(args) > 0 && strings.EqualFold(args[0], string(csp.Format)):
		return u.runCSP(args[1:])
	}
	return misusef("only painani and csp have uplink commands: satcodec command painani|csp [NAME [ARG]]")
}

// write prints a frame, or writes it as sound on the wanted signal or else the usual one.
func (u *uplink) write(frame []byte, usual satcodec.Signal) error {
	if u.path == "" {
		w, err := capture.NewWriter(u.j.out, cmp.Or(u.to, capture.Hex))
		if err != nil {
			return err
		}
		return w.Write(&capture.Record{Data: frame})
	}
	signal := u.wanted
	if fitting := radio.Narrow([]satcodec.Signal{usual}, signal); len(fitting) > 0 {
		signal = fitting[0]
	} else if signal.Link == "" {
		signal.Link = usual.Link
		if signal.Modulation == satcodec.AFSK && usual.Link == hdlc.FormatG3RUH {
			signal.Link = hdlc.Format // AFSK is not scrambled
		}
	}
	if signal.Modulation == satcodec.CW {
		return misusef("a command cannot be sent as Morse code")
	}
	return errors.Join(u.send(u.j, radio.UsualSignalIn(u.j.links, signal), frame), u.close())
}

// warnIfShort says that a frame may never leave the TNC.
func (u *uplink) warnIfShort(frame []byte, remedy string) {
	if len(frame) < hdlc.MinFrameSize {
		u.j.note("warning: the frame has %s, and a TNC for AX.25, such as Dire Wolf, drops those under %d; %s",
			fault.Bytes(len(frame)), hdlc.MinFrameSize, remedy)
	}
}

// talk connects to the TNC, and runs a dialogue within the timeout.
func (u *uplink) talk(dialogue func(context.Context, io.ReadWriter) error) error {
	if _, port, err := net.SplitHostPort(u.tnc); err != nil || port == "" {
		return misusef("-send: found %q, want HOST:PORT, such as localhost:8001", u.tnc)
	}
	ctx := u.j.ctx
	if u.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, u.timeout)
		defer cancel()
	}
	tnc, err := (&net.Dialer{Timeout: exchange.DefaultSilence}).DialContext(ctx, "tcp", u.tnc)
	if err == nil {
		defer tnc.Close()
		err = dialogue(ctx, tnc)
	}
	if errors.Is(err, context.Canceled) {
		return errors.New(err.Error()) // an unfinished dialogue is no success, unlike a reading that Ctrl-C ends
	}
	return err
}
