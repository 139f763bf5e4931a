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
	const absurd = 1e6 // full scale is 1
	if math.IsNaN(float64(x)) || x <= -absurd || x >= absurd {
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
	index := int(s.blocks >> s.shift)
	blocksPerColumn := int64(1) << s.shift
	blocksPerSpectrum := max(blocksPerColumn/spectraPerColumn, 1)
	due := s.blocks%blocksPerSpectrum == 0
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
		joined, next := s.columns[2*i], &s.columns[2*i+1]
		joined.spectra += next.spectra
		for row, power := range next.power {
			joined.power[row] += power
		}
		s.columns[i] = joined
	}
	s.columns = s.columns[:mostColumns/2]
	s.shift++
}

// blueToYellow returns a palette that grows brighter from its first shade to its last.
func blueToYellow(shades int) (palette color.Palette) {
	for i := range shades {
		x := float64(i) / float64(shades-1)
		red := 12 + 240*x*x*x    // rises late
		green := 18 + 215*x      // rises evenly
		blue := 50 + 330*x*(1-x) // peaks in the middle
		palette = append(palette, color.RGBA{R: uint8(red), G: uint8(green), B: uint8(blue), A: 0xFF})
	}
	return palette
}

// image shades the 45 dB below the strongest cell.
func (s *spectrogram) image() image.Image {
	const shades, shownDecibels = 32, 45.0
	strongest := float32(math.SmallestNonzeroFloat32)
	for i := range s.columns {
		c := &s.columns[i]
		strongest = max(strongest, slices.Max(c.power[:])/float32(c.spectra))
	}
	img := image.NewPaletted(image.Rect(0, 0, len(s.columns), spectrumRows), blueToYellow(shades))
	for x := range s.columns {
		c := &s.columns[x]
		for row, power := range c.power {
			mean := power / float32(c.spectra)
			decibels := 10 * math.Log10(float64(mean/strongest))
			brightness := max(1+decibels/shownDecibels, 0)
			img.SetColorIndex(x, spectrumRows-1-row, uint8(brightness*(shades-1)))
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
	length := s.blocks * fftSize * second / int64(s.format.Rate)
	x := axis{from: 0, to: max(length, 1)}
	kilohertz := float64(s.format.Rate) / 1000
	nyquist := strconv.FormatFloat(kilohertz/2, 'g', 4, 64) + " kHz"
	v := recordingView{Input: s.input, Source: dataURL(s.image()), Top: nyquist, Bottom: "0"}
	v.Ticks = x.numberTicks(float64(second), " s")
	if s.format.Channels == 2 {
		v.Bottom = "−" + nyquist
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
