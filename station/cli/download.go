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
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/exchange"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station/report"
)

// A download keeps a picture's packets in a file beside it, from which a later run goes on.
type download struct {
	*uplink
	name, path string
	picture    painani.ImageAssembler
	request    openRequest
}

func (u *uplink) download(command painani.Command, header *ax25.Frame, name string) error {
	d := &download{uplink: u, name: name, path: filepath.Join(u.images, name+".download"), request: openRequestIn(u.images)}
	if err := os.MkdirAll(u.images, 0o777); err != nil {
		return err
	}
	if err := d.picture.Load(d.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(d.picture.Missing()) == 0 {
		u.j.note("%s: an earlier run left the whole picture in %s, so nothing is asked; remove that file to ask again", name, fault.Path(d.path))
	} else {
		d.outwaitEarlierRun()
	}
	return u.talk(func(ctx context.Context, tnc io.ReadWriter) error {
		client := painani.NewKISSClient(tnc, header)
		client.KISSPort = u.kissPort
		client.Silence = min(u.timeout/10, exchange.DefaultSilence) // to leave time for asking again
		if err := d.request.open(); err != nil {
			return err
		}
		err := client.Download(ctx, command, &d.picture, d.progress)
		d.request.close()
		if ctx.Err() != nil {
			err = errors.Join(err, d.request.open())
		}
		return d.finish(err)
	})
}

func (d *download) outwaitEarlierRun() {
	wait := d.request.remaining()
	if d.timeout > 0 {
		wait = min(wait, d.timeout)
	}
	if wait <= 0 {
		return
	}
	d.j.note("%s: waiting %v, since an earlier run's request may still be answered", d.name, wait.Round(time.Second))
	select {
	case <-time.After(wait):
	case <-d.j.ctx.Done():
	}
}

func (d *download) progress(arrived, total int) error {
	const packetsPerSave, packetsPerNote = 50, 200 // about 7 and 30 seconds at 9600 baud
	d.request.close()                              // the next run can hear a burst that has begun
	if arrived%packetsPerNote == 0 {
		d.j.note("%s: %d of %d packets", d.name, arrived, total)
	}
	if arrived%packetsPerSave != 0 {
		return nil
	}
	return d.picture.Save(d.path)
}

// finish saves what the download has, when it has ended with err.
func (d *download) finish(err error) error {
	if len(d.picture.Missing()) == d.picture.Total() {
		_ = os.Remove(d.path) // it can only hold packets that the download has since thrown out
		return err
	}
	if errors.Is(err, satcodec.ErrChecksum) {
		advice := fmt.Errorf("%s is as it was; remove it if the satellite has replaced that picture", fault.Path(d.path))
		return errors.Join(err, cmp.Or(d.picture.Save(d.path), advice))
	}
	return errors.Join(err, d.picture.Save(d.path), savePicture(d.j, &report.PictureFolder{Dir: d.images}, d.name, &d.picture))
}

// An openRequest is an empty file which says that a picture was asked for, and that its burst
// may not have begun. Listening cannot tell the next run that, so the file does.
type openRequest struct {
	path   string
	isOpen bool
}

func openRequestIn(dir string) openRequest { return openRequest{path: filepath.Join(dir, ".asked")} }

func (r *openRequest) open() error {
	r.isOpen = true
	return os.WriteFile(r.path, nil, 0o666)
}

func (r *openRequest) close() {
	if r.isOpen {
		_ = os.Remove(r.path) // if it stays, the next run only waits a little
	}
	r.isOpen = false
}

// remaining returns how much longer the burst may take to begin.
func (r *openRequest) remaining() time.Duration {
	const latestAnswer = 2 * exchange.DefaultSilence
	info, err := os.Stat(r.path)
	if err != nil {
		return 0
	}
	return min(latestAnswer-time.Since(info.ModTime()), latestAnswer)
}
