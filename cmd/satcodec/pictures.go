package main

import (
	"bytes"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/painani"
)

// pictures gathers each input's image packets, and writes its picture.
type pictures struct {
	dir       string
	small     bool
	assembler *painani.ImageAssembler
	written   map[string]bool
}

func (p *pictures) add(m satcodec.Message) error {
	packet, ok := m.(*painani.ImagePacket)
	if !ok || p.dir == "" {
		return nil
	}
	if p.assembler == nil {
		p.assembler = &painani.ImageAssembler{Small: p.small}
	}
	return p.assembler.Add(packet)
}

func (p *pictures) write(j *job, input string) {
	a := p.assembler
	if p.assembler = nil; a == nil {
		if p.dir != "" {
			j.note("%s: no image packets", input)
		}
		return
	}
	path := p.path(input)
	if err := savePNG(path, a); err != nil {
		j.fail(input, err)
		return
	}
	arrived := a.Total() - len(a.Missing())
	j.note("%s: wrote %s from %d of %d packets (%d%%)", input, path, arrived, a.Total(), 100*arrived/a.Total())
}

// path names a picture after its input, and apart from the run's others.
func (p *pictures) path(input string) string {
	stem := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-_.", r) {
			return r
		}
		return '_'
	}, strings.TrimSuffix(filepath.Base(input), filepath.Ext(input)))
	name := stem
	for n := 2; p.written[strings.ToLower(name)]; n++ {
		name = fmt.Sprint(stem, "-", n)
	}
	if p.written == nil {
		p.written = map[string]bool{}
	}
	p.written[strings.ToLower(name)] = true
	return filepath.Join(p.dir, name+".png")
}

func savePNG(path string, a *painani.ImageAssembler) error {
	picture, err := a.Image()
	if err != nil {
		return err
	}
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}
