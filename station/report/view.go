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
	Frames, Failed int
	Caption        string
	Ticks          []tick
	Groups         []groupView
	Senders        []senderRow
	Failures       []*failure
	Pictures       []picture
	Recordings     []recordingView
	Omitted        []string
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
	x := emptyAxis(true)
	for _, g := range groups {
		x.widen(g.heard.points())
	}
	if x.from <= x.to {
		v.Caption, v.Ticks = x.caption(), x.ticks()
	}
	bucketsOnAPlot := bucketsOnAPage / max(p.fields, 1)
	for _, g := range groups {
		v.Frames += g.count
		v.Groups = append(v.Groups, g.view(*x, bucketsOnAPlot))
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

func (g *group) view(heard axis, buckets int) groupView {
	v := groupView{Title: satcodec.Text(g.spacecraft).String() + " " + g.typeName, Count: g.count}
	for _, p := range g.heard.points() {
		v.Heard += fmt.Sprintf("M%d 0v2", heard.units(p.at))
		v.LatestAt = heard.label(p.at)
	}
	// Fields of one kind share an axis, so that their plots line up.
	axes := map[fieldKey]*axis{}
	points := make([][]point, len(g.fields))
	for i, f := range g.fields {
		f.thin(buckets)
		points[i] = f.points()
		kind := fieldKey{stored: f.stored, timed: f.timed}
		if axes[kind] == nil {
			axes[kind] = emptyAxis(f.timed)
		}
		axes[kind].widen(points[i])
	}
	for i, f := range g.fields {
		x := *axes[fieldKey{stored: f.stored, timed: f.timed}]
		switch {
		case changes(points[i]):
			v.Plots = append(v.Plots, f.plot(points[i], x))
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
