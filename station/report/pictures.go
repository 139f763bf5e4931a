package report

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/satcodec/satcodec/internal/atomicfile"
)

// A PictureFolder saves pictures as PNG files that are named after their inputs.
type PictureFolder struct {
	Dir string

	written map[string]bool
}

// Save writes a picture, and returns its path. Each call writes a file of its own.
//
// An older file of that name is replaced only if the new picture has all its pixels,
// where black counts as missing. Otherwise the picture gets a numbered name, and kept
// is the path of the file that was left alone.
func (f *PictureFolder) Save(input string, picture image.Image) (path, kept string, err error) {
	stem := filepath.Join(f.Dir, safeStem(input))
	path = stem + ".png"
	for n := 2; ; n++ {
		if !f.written[strings.ToLower(path)] {
			if mayReplace(path, picture) {
				break
			}
			kept = cmp.Or(kept, path)
		}
		path = fmt.Sprint(stem, "-", n, ".png")
	}
	if f.written == nil {
		f.written = map[string]bool{}
	}
	f.written[strings.ToLower(path)] = true
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		return "", "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", "", err
	}
	return path, kept, atomicfile.Write(path, file.Bytes())
}

func safeStem(input string) string {
	stem := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-_.", r) {
			return r
		}
		return '_'
	}, strings.TrimSuffix(filepath.Base(input), filepath.Ext(input)))
	if strings.Trim(stem, ".") == "" {
		return "picture"
	}
	return stem
}

// mayReplace reports whether writing a picture to a path would lose no pixel.
func mayReplace(path string, picture image.Image) bool {
	file, err := os.ReadFile(path)
	if err != nil {
		return true // there is none, or the write will say what is wrong
	}
	size, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return true
	}
	bounds := picture.Bounds()
	if size.Width != bounds.Dx() || size.Height != bounds.Dy() {
		return false
	}
	old, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return true
	}
	black := color.RGBA{A: 0xFF}
	for y := range size.Height {
		for x := range size.Width {
			was := color.RGBAModel.Convert(old.At(x, y))
			if was != black && was != color.RGBAModel.Convert(picture.At(bounds.Min.X+x, bounds.Min.Y+y)) {
				return false
			}
		}
	}
	return true
}
