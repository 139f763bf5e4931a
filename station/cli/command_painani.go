package cli

import (
	"context"
	"io"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/painani"
)

// isPainani is false for another satellite that has taken its name.
func isPainani(s satcodec.Satellite) bool {
	if s.Format != painani.Format || s.Definition != nil {
		return false
	}
	_, isOurs := s.Messages()[0].(painani.Command)
	return isOurs
}

func asksForPicture(m satcodec.Message) bool {
	switch m.(type) {
	case *painani.GetLargeImage, *painani.GetSmallImage:
		return true
	}
	return false
}

// askForPicture uses Painani-2's own client, which keeps the packets of two pictures apart.
func (u *uplink) askForPicture(o *order) error {
	if u.hasReplyFlags() || o.wrapping.CSP != nil || o.wrapping.TC != nil {
		return misusef("a picture is asked for bare or in AX.25, without -retries, -reply or -transfer")
	}
	command := o.message.(painani.Command)
	u.warnIfShort(o.frame, "give -source and -destination")
	if u.images != "" {
		return u.download(command, o.wrapping.AX25, strings.TrimPrefix(commandName(command), "get-")+"-"+o.arguments["Image"])
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		client := painani.NewKISSClient(tnc, o.wrapping.AX25)
		client.Silence, client.KISSPort, client.Heard = u.timeout, u.kissPort, u.replyPrinter()
		_, err := client.Do(ctx, command)
		return err
	})
}
