package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
)

const mostRetries = 100

var commandVerb = verb{
	name: "command", arguments: "SAT [NAME [ARG=VALUE…]] [flags]", summary: "builds an uplink command, and with -send sends it and prints the replies",
	examples: `  satcodec command painani get-small-image 3
  satcodec command painani get-navigation stored -source N0CALL -destination CQ -wav uplink.wav
  satcodec command painani get-orbit -source N0CALL -destination CQ -send localhost:8001
  satcodec command painani get-large-image 0 -source N0CALL -destination CQ -send localhost:8001 -images pictures
  satcodec command csp uptime -source 10 -destination 1 -to kiss
  satcodec command -define mysat.xml mysat
  satcodec command -define mysat.xml mysat heater state=on -tc 42:0 -fecf -transfer tm -send localhost:8001`,
	setUp: func(flags *flag.FlagSet, j *job) func([]string) error {
		u := &uplink{j: j}
		u.sound.declare(flags)
		u.wrappingFlags.declare(flags)
		declareTransfer(flags, &u.transfer)
		flags.Lookup("fecf").Usage = "with -tc or -transfer, the frames end in a check word"
		choiceFlag(flags, &u.wanted.Link, "link", "with -wav, send on this `link` (default: that of the satellite's downlink, or ax100 for csp)", j.links.Names()...)
		choiceFlag(flags, &u.to, "to", "the output's `form` (default hex)", capture.Hex, capture.KISS)
		flags.StringVar(&u.tnc, "send", "", "transmit through the KISS TNC at `HOST:PORT`, and print the replies")
		flags.DurationVar(&u.timeout, "timeout", 0, "with -send, the longest `time` to wait (default: until 10s pass with no reply)")
		flags.IntVar(&u.retries, "retries", 0, "with -send, repeat a command that gets no reply up to `N` times, if it is repeatable")
		listFlag(flags, &u.replies, "reply", "with -send, the `types` that answer the command, in place of those that the satellite lists")
		choiceFlag(flags, &u.format, "format", "with -send, the `format` of the replies (default text)", "text", "json")
		flags.StringVar(&u.images, "images", "", "with -send, download Painani-2's picture into this `folder`, going on from any earlier pass")
		return u.run
	},
}

// An uplink is the flags that say what to do with a command.
type uplink struct {
	sound
	wrappingFlags
	j                   *job
	to                  capture.Form
	tnc, format, images string
	timeout             time.Duration
	retries             int
	replies             []string
	transfer            station.Transfer
}

func (u *uplink) run(args []string) error {
	if err := cmp.Or(u.checkOutputFlags(), u.checkFrameFlags(), u.check(u.j)); err != nil {
		return err
	}
	if err := soundOutput(u.path).checkSiblings(args); err != nil {
		return err
	}
	if len(args) == 0 {
		return misusef("%s: satcodec command SAT [NAME [ARG=VALUE…]]", u.whoHasCommands())
	}
	if strings.EqualFold(args[0], string(csp.Format)) {
		return u.runCSP(args[1:])
	}
	satellite, err := u.satellite(args[0])
	if err != nil {
		return misuse{err}
	}
	return u.runSatellite(satellite, args[1:])
}

func (u *uplink) checkOutputFlags() error {
	switch {
	case u.tnc != "" && (u.path != "" || u.to != "") || u.path != "" && u.to != "":
		return misusef("give only one of -to, -wav and -send")
	case u.tnc == "" && (u.timeout != 0 || u.format != "" || u.images != ""):
		return misusef("-timeout, -format and -images need -send")
	case u.tnc == "" && u.hasReplyFlags():
		return misusef("-retries, -reply and -transfer need -send")
	case u.timeout < 0:
		return misusef("-timeout cannot be negative")
	case u.retries < 0 || u.retries > mostRetries:
		return misusef("-retries: found %d, want 0 to %d", u.retries, mostRetries)
	case u.path == "" && u.wanted.Link != "":
		return misusef("-link needs -wav")
	case u.kissPort != 0 && u.tnc == "" && u.to != capture.KISS:
		return misusef("-kiss-port needs -send or -to kiss")
	}
	return nil
}

func (u *uplink) hasReplyFlags() bool {
	return u.retries != 0 || u.replies != nil || u.transfer.Format != ""
}

func (u *uplink) checkFrameFlags() error {
	switch {
	case (u.addresses.last().source == "") != (u.addresses.last().destination == ""):
		return misusef("-source and -destination go together")
	case u.tc == nil && (u.cltu || u.tcFECF != nil):
		return misusef("-cltu and -tc-fecf need -tc")
	case u.randomize && !u.cltu:
		return misusef("-randomize needs -cltu")
	case u.transfer.Format != "":
		return asMisuse(u.transfer.Validate())
	case u.transfer.OCF || u.transfer.FrameSize != 0:
		return misusef("-ocf and -frame-size need -transfer")
	case u.transfer.FECF && u.tc == nil:
		return misusef("-fecf needs -tc or -transfer")
	}
	return nil
}

func asMisuse(err error) error {
	if err == nil {
		return nil
	}
	return misuse{err}
}

// write prints a frame, or writes it as sound on the wanted signal or else the usual one.
func (u *uplink) write(frame []byte, usual satcodec.Signal) error {
	switch {
	case u.path != "":
		return u.writeSound(frame, usual)
	case u.to == capture.KISS:
		return kiss.NewWriter(u.j.out).Write(&kiss.Frame{Port: u.kissPort, Data: frame})
	}
	_, err := fmt.Fprintf(u.j.out, "%x\n", frame)
	return err
}

func (u *uplink) writeSound(frame []byte, usual satcodec.Signal) error {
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
