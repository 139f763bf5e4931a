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
// An older file of that name is replaced only if it is empty, or a picture whose pixels the
// new one has too, where black counts as missing. Otherwise the picture gets a numbered name,
// and kept is the path of the file that was left alone.
func (f *PictureFolder) Save(input string, picture image.Image) (path, kept string, err error) {
	path, kept = f.choosePath(input, picture)
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		return "", "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", "", err
	}
	return path, kept, atomicfile.Write(path, file.Bytes())
}

// choosePath takes the first of NAME.png, NAME-2.png and so on that may be written.
func (f *PictureFolder) choosePath(input string, picture image.Image) (path, kept string) {
	if f.written == nil {
		f.written = map[string]bool{}
	}
	stem := filepath.Join(f.Dir, safeStem(input))
	for n := 1; ; n++ {
		path = stem + ".png"
		if n > 1 {
			path = fmt.Sprintf("%s-%d.png", stem, n)
		}
		key := strings.ToLower(path) // some file systems ignore case
		if f.written[key] {
			continue
		}
		if mayReplace(path, picture) {
			f.written[key] = true
			return path, kept
		}
		kept = cmp.Or(kept, path)
	}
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

// mayReplace reports whether writing a picture to a path would lose nothing.
func mayReplace(path string, picture image.Image) bool {
	info, err := os.Stat(path)
	if err != nil || info.Size() == 0 {
		return true // there is nothing, or the write will say what is wrong
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return false
	}
	// The size comes first, so that no huge picture is decoded.
	config, err := png.DecodeConfig(bytes.NewReader(file))
	if err != nil || image.Pt(config.Width, config.Height) != picture.Bounds().Size() {
		return false
	}
	old, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return true // a picture of this size, whose writing was cut short
	}
	return hasPixelsOf(picture, old)
}

// hasPixelsOf reports whether a picture has each pixel of an old one that is not black.
func hasPixelsOf(picture, old image.Image) bool {
	black := color.RGBA{A: 0xFF}
	bounds := picture.Bounds()
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			was := color.RGBAModel.Convert(old.At(x, y))
			is := color.RGBAModel.Convert(picture.At(bounds.Min.X+x, bounds.Min.Y+y))
			if was != black && was != is {
				return false
			}
		}
	}
	return true
}
