package report

import (
	"fmt"
	"html/template"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station"
)

const (
	mostRecordings = 8
	fftSize        = 512
	spectrumRows   = 128
	mostColumns    = 720
	// A column is the mean of at most about this many spectra, however long it lasts.
	spectraPerColumn = 32
)

// A spectrogram is built as the samples come. When it has too many columns, it joins them
// in pairs.
type spectrogram struct {
	input    string
	format   audio.Format
	spectrum *dsp.Spectrum
	block    []complex64
	channel  int   // of the next sample
	blocks   int64 // so far
	shift    int   // a column lasts 2^shift blocks
	columns  []column
	marks    map[mark]bool
}

type column struct {
	power   [spectrumRows]float32
	spectra int
}

// A mark is a frame: where it begins in milliseconds, and whether it was decoded.
type mark struct {
	offset  int64
	decoded bool
}

// Tap takes a recording's samples for its spectrogram. It fits [station.Recording.Tap].
func (p *Page) Tap(input string, format audio.Format, samples []float32) {
	s := p.recordingOf(input)
	if s == nil && len(p.recordings) == mostRecordings {
		p.omit(fmt.Sprintf("Only the first %d recordings have a spectrogram.", mostRecordings))
		return
	}
	if s == nil {
		s = &spectrogram{input: input, format: format, spectrum: dsp.NewSpectrum(fftSize), marks: map[mark]bool{}}
		p.recordings = append(p.recordings, s)
	}
	for _, x := range samples {
		s.add(x)
	}
}

func (p *Page) recordingOf(input string) *spectrogram {
	for _, s := range p.recordings {
		if s.input == input {
			return s
		}
	}
	return nil
}

// Mark marks a frame on its spectrogram, and leaves its readings out. It fits Duplicate and
// Unselected of a [station.Trace].
func (p *Page) Mark(r *station.Result) { p.mark(r.Place, true) }

func (p *Page) mark(at station.Place, decoded bool) {
	const mostMarks = 1000
	s := p.recordingOf(at.Input)
	if s == nil || at.Unit != satcodec.Millisecond {
		return
	}
	if len(s.marks) == mostMarks {
		p.omit(fmt.Sprintf("Only the first %d frames of a recording are marked.", mostMarks))
		return
	}
	s.marks[mark{at.Offset, decoded}] = true
}

func (s *spectrogram) add(x float32) {
	if !(x > -1e6 && x < 1e6) {
		x = 0
	}
	if s.channel == 0 {
		s.block = append(s.block, complex(x, 0))
	} else {
		s.block[len(s.block)-1] += complex(0, x)
	}
	s.channel++
	if s.channel < s.format.Channels {
		return
	}
	s.channel = 0
	if len(s.block) == fftSize {
		s.addBlock()
		s.block = s.block[:0]
	}
}

func (s *spectrogram) addBlock() {
	if s.blocks>>s.shift == mostColumns {
		s.joinColumns()
	}
	index, due := int(s.blocks>>s.shift), s.blocks%max(int64(1)<<s.shift/spectraPerColumn, 1) == 0
	s.blocks++
	if !due {
		return
	}
	if index == len(s.columns) {
		s.columns = append(s.columns, column{})
	}
	var powers [fftSize]float32
	s.spectrum.Add(powers[:], s.block)
	shown := powers[:]
	if s.format.Channels == 1 {
		shown = powers[fftSize/2:] // the negative frequencies only mirror these
	}
	c := &s.columns[index]
	c.spectra++
	for i, power := range shown {
		c.power[i*spectrumRows/len(shown)] += power
	}
}

func (s *spectrogram) joinColumns() {
	for i := range mostColumns / 2 {
		joined, second := s.columns[2*i], &s.columns[2*i+1]
		joined.spectra += second.spectra
		for row, power := range second.power {
			joined.power[row] += power
		}
		s.columns[i] = joined
	}
	s.columns = s.columns[:mostColumns/2]
	s.shift++
}

// image shades the 45 dB below the strongest cell, from dark blue to yellow.
func (s *spectrogram) image() image.Image {
	const shades, span = 32, 45.0
	var palette color.Palette
	for i := range shades {
		x := float64(i) / (shades - 1)
		palette = append(palette, color.RGBA{R: uint8(12 + 240*x*x*x), G: uint8(18 + 215*x), B: uint8(50 + 330*x*(1-x)), A: 0xFF})
	}
	strongest := float32(math.SmallestNonzeroFloat32)
	for i := range s.columns {
		strongest = max(strongest, slices.Max(s.columns[i].power[:])/float32(s.columns[i].spectra))
	}
	img := image.NewPaletted(image.Rect(0, 0, len(s.columns), spectrumRows), palette)
	for x := range s.columns {
		for row, power := range s.columns[x].power {
			decibels := 10 * math.Log10(float64(power/float32(s.columns[x].spectra)/strongest))
			img.SetColorIndex(x, spectrumRows-1-row, uint8(max(1+decibels/span, 0)*(shades-1)))
		}
	}
	return img
}

type recordingView struct {
	Input, Top, Bottom string
	Source             template.URL
	Decoded, Failed    []percent
	Ticks              []tick
}

func (s *spectrogram) view() recordingView {
	length := s.blocks * fftSize * 1000 / int64(s.format.Rate)
	x := axis{from: 0, to: max(length, 1)}
	half := strconv.FormatFloat(float64(s.format.Rate)/2000, 'g', 4, 64) + " kHz"
	v := recordingView{Input: s.input, Source: dataURL(s.image()), Top: half, Bottom: "0", Ticks: x.numberTicks(1000, " s")}
	if s.format.Channels == 2 {
		v.Bottom = "−" + half
	}
	for m := range s.marks {
		if m.decoded {
			v.Decoded = append(v.Decoded, x.percent(m.offset))
		} else {
			v.Failed = append(v.Failed, x.percent(m.offset))
		}
	}
	slices.Sort(v.Decoded)
	slices.Sort(v.Failed)
	return v
}
