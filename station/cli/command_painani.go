package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/exchange"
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

// download keeps a picture's packets in a file beside it, from which a later run goes on.
func (u *uplink) download(command painani.Command, header *ax25.Frame, name string) error {
	const packetsPerSave, packetsPerNote = 50, 200 // about 7 and 30 seconds at 9600 baud
	path := filepath.Join(u.images, name+".download")
	var picture painani.ImageAssembler
	if err := os.MkdirAll(u.images, 0o777); err != nil {
		return err
	}
	if err := picture.Load(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(picture.Missing()) == 0 {
		u.j.note("%s: an earlier run left the whole picture in %s, so nothing is asked; remove that file to ask again", name, fault.Path(path))
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		client := painani.NewKISSClient(tnc, header)
		client.Silence = min(u.timeout/10, exchange.DefaultSilence) // to leave time for asking again
		err := client.Download(ctx, command, &picture, func(arrived, total int) error {
			if arrived%packetsPerNote == 0 {
				u.j.note("%s: %d of %d packets", name, arrived, total)
			}
			if arrived%packetsPerSave != 0 {
				return nil
			}
			return picture.Save(path)
		})
		if len(picture.Missing()) == picture.Total() {
			_ = os.Remove(path) // it can only hold packets that the download has since thrown out
			return err
		}
		if errors.Is(err, satcodec.ErrChecksum) {
			advice := fmt.Errorf("%s is as it was; remove it if the satellite has replaced that picture", fault.Path(path))
			return errors.Join(err, cmp.Or(picture.Save(path), advice))
		}
		return errors.Join(err, picture.Save(path), savePicture(u.j, &report.PictureFolder{Dir: u.images}, name, &picture))
	})
}
