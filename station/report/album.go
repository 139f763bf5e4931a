package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/png"

	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
)

const (
	albumBytes     = 1 << 20            // bounds the pictures of a page, as PNG
	albumTextBytes = albumBytes * 4 / 3 // the same, in base64
)

// An album gathers Painani-2's pictures. Packets do not say which picture they belong
// to, so each input is one.
type album struct {
	input    string
	current  *painani.ImageAssembler
	pictures []picture
	size     int
	omitted  int
}

type picture struct {
	Caption string
	Source  template.URL // empty if there is no picture to show
}

func (a *album) add(r *station.Result, small bool) error {
	packet, ok := r.Message.(*painani.ImagePacket)
	if !ok {
		return nil
	}
	if a.current == nil || r.Place.Input != a.input {
		a.finish()
		a.input = r.Place.Input
		a.current = &painani.ImageAssembler{Small: small}
	}
	return a.current.Add(packet)
}

func (a *album) finish() {
	const mostPictures = 100
	if a.current == nil {
		return
	}
	total := a.current.Total()
	arrived := total - len(a.current.Missing())
	p := picture{Caption: fmt.Sprintf("%s: %d of %d packets", a.input, arrived, total)}
	if img, err := a.current.Image(); err != nil {
		p.Caption += "; a small picture cannot be shown without packet 0"
	} else {
		p.Source = dataURL(img)
	}
	a.current = nil
	if a.size+len(p.Source) > albumTextBytes || len(a.pictures) == mostPictures {
		a.omitted++
		return
	}
	a.size += len(p.Source)
	a.pictures = append(a.pictures, p)
}

func dataURL(img image.Image) template.URL {
	var file bytes.Buffer
	if png.Encode(&file, img) != nil {
		return "" // a picture with no pixels
	}
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
}
