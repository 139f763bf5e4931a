package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/station"
)

// The limits of a page. It says when it has left something out.
const (
	mostGroups = 200
	mostFields = 5000
	mostTexts  = 100 // different ones, for a field
	mostStates = 64  // for a field
)

// A Page gathers results for one HTML page, which works offline: who was heard, the
// latest values, a plot for each field that changes, pictures and spectrograms. Its
// memory is bounded, since each plot is thinned to the extremes of 300 spans of time.
//
// The zero Page is empty. Give it the results, and then call [Page.WriteTo].
type Page struct {
	// SmallPictures says that Painani-2's image packets are those of small pictures.
	SmallPictures bool

	groups     map[groupKey]*group
	failures   map[string]*failure
	fields     int
	omitted    map[string]bool // sentences on what did not fit
	summary    Summary
	album      album
	recordings []*spectrogram
	readings   []satcodec.Reading
}

type groupKey struct{ spacecraft, typeName string }

// A group is the messages of one type from one spacecraft.
type group struct {
	groupKey
	count   int
	heard   series
	samples int64 // the position of a reading that has no time
	fields  []*field
	byKey   map[fieldKey]*field
	recent  []*field // the field of each of the last message's readings
}

type fieldKey struct {
	name          string
	unit          satcodec.Unit // a definition may give one name several
	stored, timed bool
}

type field struct {
	fieldKey
	series
	latest   satcodec.Reading
	latestAt int64
	states   map[float64]string
	texts    []sighting
}

// A sighting is a text, and when it first came.
type sighting struct {
	text string
	at   int64
}

type failure struct {
	Cause, First string
	Count        int
}

func (p *Page) omit(sentence string) {
	if p.omitted == nil {
		p.omitted = map[string]bool{}
	}
	p.omitted[sentence] = true
}

// Write adds a result. After an error, you may go on with the next.
func (p *Page) Write(r *station.Result) error {
	if r.Message == nil {
		return errUndecoded()
	}
	p.mark(r.Place, true)
	_ = p.summary.Write(r) // it never fails
	g := p.groupOf(r)
	if g == nil {
		return nil
	}
	g.count++
	p.readings = r.AppendReadings(p.readings[:0])
	heard := r.Received
	var taken time.Time
	var stored bool
	for i := range p.readings {
		reading := &p.readings[i]
		if i == 0 || !inOneSample(reading, &p.readings[i-1]) {
			taken, stored = r.Taken(reading)
			g.samples++
		}
		if heard.IsZero() && !stored {
			heard = taken
		}
		p.addReading(g, i, taken, stored)
	}
	if !heard.IsZero() {
		g.heard.add(point{at: heard.UnixMilli()})
	}
	return p.album.add(r, p.SmallPictures)
}

func inOneSample(a, b *satcodec.Reading) bool { return a.Sample == b.Sample && a.Time.Equal(b.Time) }

// WriteError counts a failure under its cause.
func (p *Page) WriteError(e *station.Error) error {
	p.mark(e.Place, false)
	if p.failures == nil {
		p.failures = map[string]*failure{}
	}
	cause := e.Cause()
	if p.failures[cause] == nil {
		p.failures[cause] = &failure{Cause: cause, First: e.Error()}
	}
	p.failures[cause].Count++
	return p.summary.WriteError(e)
}

func (p *Page) groupOf(r *station.Result) *group {
	key := groupKey{cmp.Or(r.Spacecraft(), string(r.Message.Format())), r.Message.Type()}
	if p.groups == nil {
		p.groups = map[groupKey]*group{}
	}
	if g := p.groups[key]; g != nil {
		return g
	}
	if len(p.groups) == mostGroups {
		p.omit(fmt.Sprintf("Only the first %d kinds of message are shown.", mostGroups))
		return nil
	}
	g := &group{groupKey: key, byKey: map[fieldKey]*field{}}
	p.groups[key] = g
	return g
}

// fieldOf returns the field of a message's reading number i, or nil if the page is full.
func (p *Page) fieldOf(g *group, i int, key fieldKey) *field {
	if i == len(g.recent) {
		g.recent = append(g.recent, nil)
	}
	if f := g.recent[i]; f != nil && f.fieldKey == key {
		return f
	}
	f := g.byKey[key]
	if f == nil {
		f = p.addField(g, key)
	}
	g.recent[i] = f
	return f
}

func (p *Page) addField(g *group, key fieldKey) *field {
	if p.fields == mostFields {
		p.omit(fmt.Sprintf("Only the first %d fields are shown.", mostFields))
		return nil
	}
	f := &field{fieldKey: key, latestAt: math.MinInt64}
	g.byKey[key] = f
	g.fields = append(g.fields, f)
	p.fields++
	return f
}

func (p *Page) addReading(g *group, i int, taken time.Time, stored bool) {
	r := &p.readings[i]
	f := p.fieldOf(g, i, fieldKey{name: r.Name, unit: r.Unit, stored: stored, timed: !taken.IsZero()})
	if f == nil {
		return
	}
	at := g.samples
	if f.timed {
		at = taken.UnixMilli()
	}
	if at >= f.latestAt {
		f.latest, f.latestAt = *r, at
	}
	value := r.Value
	if !r.HasValue() && r.Unit == "" {
		value = r.Raw.Float64() // a channel with no equation
	}
	isText := r.Raw.Encoding == 0 && !r.HasValue()
	switch {
	case isText:
		p.addText(f, r.Text, at)
	case isFinite(value) && !r.Stale:
		f.add(point{at, value})
		if r.Text != "" && r.Unit == "" {
			f.nameState(value, r.Text)
		}
	}
}

func (f *field) nameState(value float64, name string) {
	if f.states == nil {
		f.states = map[float64]string{}
	}
	if len(f.states) <= mostStates {
		f.states[value] = name
	}
}

func (p *Page) addText(f *field, text string, at int64) {
	if text == "" || isTimestamp(text) || f.hasText(text) {
		return
	}
	if len(f.texts) == mostTexts {
		p.omit(fmt.Sprintf("Only the first %d different texts of a field are listed.", mostTexts))
		return
	}
	f.texts = append(f.texts, sighting{text, at})
}

func (f *field) hasText(text string) bool {
	return slices.ContainsFunc(f.texts, func(s sighting) bool { return s.text == text })
}

// isTimestamp reports whether a text has the shape of 2026-03-14T12:00:00Z.
func isTimestamp(text string) bool {
	const dateSize = len(time.DateOnly)
	return len(text) > dateSize && text[dateSize] == 'T' && strings.HasSuffix(text, "Z")
}
