package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/csp/ax100"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/layout"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

// An order is a satellite's command as the command line gives it, built and wrapped.
type order struct {
	satellite satcodec.Satellite
	command   satcodec.Command
	arguments map[string]string
	message   satcodec.Message
	wrapping  station.Wrapping
	frame     []byte
}

func (u *uplink) runSatellite(s satcodec.Satellite, args []string) error {
	switch {
	case len(args) == 0 && isPainani(s):
		return listPainani(u.j.out, s)
	case len(args) == 0:
		return listCommands(u.j.out, s.Commands())
	}
	o, err := u.newOrder(s, args)
	if err != nil {
		return misuse{err}
	}
	if u.images != "" && !asksForPicture(o.message) {
		return misusef("-images needs get-large-image or get-small-image")
	}
	u.noteLength(o.command)
	if o.wrapping.CSP == nil && u.addresses.hasPorts() {
		u.j.note("note: the call signs take the place of the nodes; for CSP inside AX.25, give the nodes last")
	}
	switch {
	case u.tnc == "":
		return u.writeOrder(o)
	case asksForPicture(o.message):
		return u.askForPicture(o)
	}
	return u.ask(o)
}

func (u *uplink) newOrder(s satcodec.Satellite, args []string) (o *order, err error) {
	if isPainani(s) {
		args, err = respellPainani(s, args)
		if err != nil {
			return nil, err
		}
	}
	o = &order{satellite: s}
	o.command, err = s.Command(args[0])
	if err != nil {
		return nil, err
	}
	o.arguments, err = parseArguments(o.command, args[1:])
	if err != nil {
		return nil, err
	}
	o.message, err = o.command.Build(o.arguments)
	if err != nil {
		return nil, err
	}
	o.wrapping, err = u.wrapping(s, o.message, u.transfer.FECF)
	if err != nil {
		return nil, err
	}
	o.frame, err = o.wrapping.Wrap(o.command, o.message)
	return o, err
}

// parseArguments takes words of the form ARG=VALUE.
func parseArguments(command satcodec.Command, words []string) (map[string]string, error) {
	arguments := map[string]string{}
	for _, word := range words {
		name, value, hasValue := strings.Cut(word, "=")
		if !hasValue {
			return nil, fmt.Errorf("found %q, want ARG=VALUE; the list of commands shows the arguments", word)
		}
		name = argumentName(command, name)
		if _, isRepeated := arguments[name]; isRepeated {
			return nil, fmt.Errorf("the argument %q is given twice", name)
		}
		arguments[name] = value
	}
	return arguments, nil
}

// argumentName corrects the case of a name, if only one argument is spelt that way.
func argumentName(command satcodec.Command, name string) string {
	var alike []string
	for _, a := range command.Arguments {
		if strings.EqualFold(a.Name, name) {
			alike = append(alike, a.Name)
		}
	}
	if len(alike) == 1 {
		return alike[0]
	}
	return name
}

func (u *uplink) noteLength(command satcodec.Command) {
	name := satcodec.Text(command.Name)
	switch {
	case command.LacksLength && !u.fillLength:
		u.j.note("note: the definition leaves the packet length of %s at zero; -fill-length fills it in", name)
	case !command.LacksLength && u.fillLength:
		u.j.note("note: -fill-length changes nothing, since the definition of %s leaves no packet length open", name)
	}
}

func (u *uplink) writeOrder(o *order) error {
	if u.path == "" {
		return u.write(o.frame, satcodec.Signal{})
	}
	_, own := layout.OwnHeaders(o.message)
	hasAX25 := o.wrapping.AX25 != nil || own.AX25 != nil
	var usual satcodec.Signal
	switch {
	case len(o.satellite.Downlinks) > 0:
		usual = o.satellite.Downlinks[0]
	case hasAX25:
		usual = radio.UsualSignal(satcodec.Signal{Link: hdlc.FormatG3RUH})
	case o.wrapping.CSP != nil:
		usual = radio.UsualSignal(satcodec.Signal{Link: ax100.Format})
	}
	link := cmp.Or(u.wanted.Link, usual.Link)
	switch {
	case link == "":
		return misusef("-wav needs -link, since %s has no signal of its own", o.satellite.Format)
	case !hasAX25 && (link == hdlc.Format || link == hdlc.FormatG3RUH):
		return misusef("-wav sends AX.25, which needs call signs: give -source and -destination")
	}
	return u.write(o.frame, usual)
}

func (u *uplink) ask(o *order) error {
	if err := u.chooseReplies(o); err != nil {
		return misuse{err}
	}
	if o.wrapping.TC == nil {
		u.warnIfShort(o.frame, "give -source and -destination")
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		client := station.NewKISSClient(tnc, o.satellite)
		client.Wrapping, client.Retries = o.wrapping, u.retries
		client.AnyCallSign = isPainani(o.satellite) // whose call sign is not known
		client.Silence = u.timeout / time.Duration(1+u.retries)
		if u.transfer.Format != "" { // -fecf alone is the TC frame's
			client.Transfer = u.transfer
		}
		hasReplies := len(o.command.Replies) > 0
		if hasReplies {
			client.Heard = u.replyPrinter()
		}
		_, err := client.Do(ctx, o.command, o.arguments)
		if err == nil && !hasReplies {
			u.j.note("the TNC was given the frame; the command lists no reply to show that it was transmitted, and -reply names one")
		}
		return err
	})
}

// chooseReplies applies -reply, and checks that -retries suits the command.
func (u *uplink) chooseReplies(o *order) error {
	if u.replies != nil {
		c := &o.command
		c.Replies, c.ReplyCount, c.Answers, c.DecodeReply = nil, nil, nil, nil
	}
	for _, name := range u.replies {
		name, err := replyType(o.satellite, name)
		if err != nil {
			return err
		}
		o.command.Replies = append(o.command.Replies, name)
	}
	switch {
	case u.retries > 0 && !o.command.Repeatable:
		return fmt.Errorf("-retries: the definition of %s does not say that it is safe to repeat", satcodec.Text(o.command.Name))
	case u.retries > 0 && len(o.command.Replies) == 0:
		return errors.New("-retries needs a reply to wait for: name one with -reply")
	}
	return nil
}

func replyType(s satcodec.Satellite, name string) (string, error) {
	types := s.Types()
	if slices.ContainsFunc(types, func(t satcodec.MessageType) bool { return t.Name == name }) {
		return name, nil
	}
	t, err := choose("type", name, types, func(t satcodec.MessageType) string { return satcodec.Text(t.Name).String() })
	if err != nil {
		return "", fmt.Errorf("-reply: %w", err)
	}
	return t.Name, nil
}

// replyPrinter returns the function that prints and counts each reply.
func (u *uplink) replyPrinter() func(satcodec.Message) {
	w := report.NewText(u.j.out)
	if u.format == "json" {
		w = report.NewJSON(u.j.out)
	}
	u.j.tally.verb = "received"
	return func(reply satcodec.Message) {
		r := &station.Result{Place: station.Place{Input: fault.Path(u.tnc), Frame: u.j.tally.total + 1}}
		r.Message, r.Received = reply, time.Now().UTC().Truncate(time.Millisecond)
		u.j.tally.count(r)
		_ = w.Write(r) // the job notices a failed output
		_ = u.j.out.Flush()
	}
}
