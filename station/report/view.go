package report

import (
	"bytes"
	"cmp"
	_ "embed" // for the template
	"fmt"
	"html/template"
	"io"
	"maps"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

//go:embed page.html
var pageTemplate string

// bucketsOnAPage is shared among the plots. At two points of 8 bytes each, it keeps
// the lines of a page under 2 MB.
const bucketsOnAPage = 110_000

// A pageView is what the template shows.
type pageView struct {
	Frames, Failed   int
	Caption, Gaps    string
	Ticks, WideTicks []tick
	Groups           []groupView
	Senders          []senderRow
	Failures         []*failure
	Pictures         []picture
	Recordings       []recordingView
	Omitted          []string
}

type groupView struct {
	Title    string
	Count    int
	Heard    string // a path with a stroke for each time
	LatestAt string
	Plots    []plot
	Steady   []row // the fields that never changed
	Texts    []row
}

type row struct{ Name, Value, At string }

// WriteTo writes the page. More results may be added afterwards.
func (p *Page) WriteTo(w io.Writer) (int64, error) {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return 0, err
	}
	var page bytes.Buffer
	if err := t.Execute(&page, p.view()); err != nil {
		return 0, err
	}
	return page.WriteTo(w)
}

func (p *Page) view() pageView {
	album := p.album // a copy, so that its last picture can go on growing
	album.finish()
	v := pageView{Pictures: album.pictures, Omitted: slices.Sorted(maps.Keys(p.omitted))}
	v.Senders = p.summary.rows()
	if album.omitted > 0 {
		more := fault.Count(album.omitted, "more picture")
		v.Omitted = append(v.Omitted, "The page has no room for "+more+"; decode -images writes them all.")
	}
	groups := slices.SortedFunc(maps.Values(p.groups), func(a, b *group) int {
		return cmp.Or(cmp.Compare(a.spacecraft, b.spacecraft), cmp.Compare(a.typeName, b.typeName))
	})
	var heard []thinned
	for _, g := range groups {
		heard = append(heard, g.heard.thinned(false))
	}
	x := axisOf(true, heard, mostGaps)
	if x.from <= x.to {
		v.Caption, v.Ticks, v.Gaps = x.caption(), x.ticks(), x.gapPath()
		v.WideTicks = v.Ticks
	}
	if x.passes != nil {
		const plotsAcross = 3
		v.WideTicks = x.passTicks(plotsAcross)
	}
	bucketsOnAPlot := bucketsOnAPage / max(p.fields, 1)
	for _, g := range groups {
		v.Frames += g.count
		v.Groups = append(v.Groups, g.view(x, bucketsOnAPlot))
	}
	for _, cause := range slices.Sorted(maps.Keys(p.failures)) {
		v.Failed += p.failures[cause].Count
		v.Failures = append(v.Failures, p.failures[cause])
	}
	for _, s := range p.recordings {
		if len(s.columns) > 0 {
			v.Recordings = append(v.Recordings, s.view())
		}
	}
	return v
}

func changes(points []point) bool {
	return slices.ContainsFunc(points, func(p point) bool { return p.value != points[0].value })
}

// kind is the same for the fields that share an axis, so that their plots line up.
func (f *field) kind() fieldKey { return fieldKey{stored: f.stored, timed: f.timed} }

func (g *group) view(heard axis, buckets int) groupView {
	v := groupView{Title: satcodec.Text(g.spacecraft).String() + " " + g.typeName, Count: g.count}
	for _, p := range g.heard.points() {
		v.Heard += fmt.Sprintf("M%d 0v2", heard.units(p.at))
		v.LatestAt = heard.label(p.at)
	}
	kept := make([]thinned, len(g.fields))
	ofKind := map[fieldKey][]thinned{}
	for i, f := range g.fields {
		f.thin(buckets)
		kept[i] = f.kept()
		ofKind[f.kind()] = append(ofKind[f.kind()], kept[i])
	}
	axes := map[fieldKey]axis{}
	for kind, all := range ofKind {
		axes[kind] = axisOf(kind.timed, all, buckets/2)
	}
	for i, f := range g.fields {
		x := axes[f.kind()]
		switch {
		case changes(kept[i].points):
			v.Plots = append(v.Plots, f.plot(kept[i], x))
		case len(f.texts) > 1:
			for _, s := range f.texts {
				v.Texts = append(v.Texts, row{f.name, satcodec.Text(s.text).String(), x.label(s.at)})
			}
		default:
			v.Steady = append(v.Steady, row{Name: f.name, Value: spellReading(&f.latest)})
		}
	}
	return v
}
