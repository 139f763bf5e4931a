package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

func (u *uplink) runPainani(args []string) error {
	if len(args) == 0 {
		for _, c := range painani.Commands() {
			usage, _ := argument(c)
			fmt.Fprintf(u.j.out, "%-28s command %d\n", commandName(c)+" "+usage, c.Number())
		}
		return nil
	}
	command, err := parseCommand(args)
	if err != nil {
		return misuse{err}
	}
	header, err := u.header()
	if err != nil {
		return misuse{err}
	}
	usage, _ := argument(command)
	switch {
	case u.crc || u.codec.KISS || u.codec.Version != 0:
		return misusef("-crc, -kiss-crc and -csp-version are for csp")
	case u.images != "" && usage != imageArgument:
		return misusef("-images needs get-large-image or get-small-image")
	case u.path != "" && header == nil:
		return misusef("-wav sends AX.25, which needs call signs: give -source and -destination")
	}
	frame, err := painani.Encode(command)
	if err == nil && header != nil {
		header.Info = frame
		frame, err = ax25.Encode(header)
	}
	if err != nil {
		return err
	}
	if u.tnc == "" {
		return u.write(frame, painani.Satellite().Downlinks[0])
	}
	u.warnIfShort(frame, "give -source and -destination")
	if u.images != "" {
		return u.download(command, header, strings.TrimPrefix(commandName(command), "get-")+"-"+args[1])
	}
	return u.ask(command, header)
}

// header returns the AX.25 frame for the call signs, or nil if none were given.
func (u *uplink) header() (header *ax25.Frame, err error) {
	if u.source == "" {
		return header, nil
	}
	source, err := ax25.ParseAddress(strings.ToUpper(u.source))
	if err != nil {
		return nil, fmt.Errorf("-source: %w", err)
	}
	destination, err := ax25.ParseAddress(strings.ToUpper(u.destination))
	if err != nil {
		return nil, fmt.Errorf("-destination: %w", err)
	}
	return ax25.NewUI(destination, source, nil), nil
}

func (u *uplink) ask(command painani.Command, header *ax25.Frame) error {
	w := report.NewText(u.j.out)
	if u.format == "json" {
		w = report.NewJSON(u.j.out)
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		client := painani.NewKISSClient(tnc, header)
		client.Silence = u.timeout
		client.Heard = func(reply satcodec.Message) {
			r := &station.Result{Place: station.Place{Input: fault.Path(u.tnc), Frame: u.j.tally.total + 1}}
			r.Message, r.Received = reply, time.Now().UTC().Truncate(time.Millisecond)
			u.j.tally.count(r)
			_ = w.Write(r) // the job notices a failed output
			_ = u.j.out.Flush()
		}
		u.j.tally.verb = "received"
		_, err := client.Do(ctx, command)
		return err
	})
}
