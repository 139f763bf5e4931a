package report_test

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/xml"
	"image"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

// A node is an element of the page, which is well-formed XML too.
type node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []node     `xml:",any"`
}

func (n node) attr(name string) string {
	for _, a := range n.Attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (n node) all(name string) (found []node) {
	for _, child := range n.Children {
		if child.XMLName.Local == name {
			found = append(found, child)
		}
		found = append(found, child.all(name)...)
	}
	return found
}

func (n node) texts(name string) (texts []string) {
	for _, element := range n.all(name) {
		texts = append(texts, element.Text)
	}
	return texts
}

func (n node) plot(field string) node {
	figures := n.all("figure")
	return figures[slices.IndexFunc(figures, func(f node) bool { return f.attr("data-field") == field })]
}

// path returns the drawing of a class, or "".
func (n node) path(class string) string {
	for _, path := range n.all("path") {
		if path.attr("class") == class {
			return path.attr("d")
		}
	}
	return ""
}

func parse(t *testing.T, page *report.Page) (root node) {
	var file bytes.Buffer
	testkit.Must(page.WriteTo(&file))
	testkit.OK(t, xml.Unmarshal(file.Bytes(), &root))
	return root
}

func TestPage(t *testing.T) {
	var page report.Page
	add := func(m satcodec.Message, minutes int) {
		testkit.OK(t, page.Write(result(m, noon.Add(time.Duration(minutes)*time.Minute))))
	}
	for minutes, millivolts := range map[int]int{0: 7000, 10: 8000, 90: 7500, 100: 7250} {
		add(eps(millivolts), minutes)
	}
	add(fitter("<script>alert(1)</script>\x1b", eseo.ReceiveOnly), 0)
	add(fitter("hello", eseo.Autonomous), 5)
	for day := range 3 {
		add(storedSample(noon.AddDate(0, 0, day-9), painani.Charge(256*day)), 0)
	}
	for _, packet := range simulated.Packets(simulated.Picture(16, 16, 1)) {
		add(testkit.Must(painani.Decode(testkit.Must(painani.Encode(packet)))), 0)
	}
	writeAll(t, &page)
	root := parse(t, &page)

	battery := root.plot("Battery")
	testkit.Equal(t, battery.texts("span"), []string{"7.25 V", "8", "V", "7"})
	testkit.Equal(t, battery.path("line"), "M0 200h0L480 0M520 100h0L1000 150") // with a gap between the passes
	testkit.Equal(t, battery.texts("text"), []string{"12:05", "13:35"})
	testkit.Equal(t, root.plot("Charge").texts("small"), []string{"stored samples, as taken 2026-03-05 to 2026-03-07 UTC"})
	testkit.Equal(t, root.plot("RFMode").texts("span")[1:], []string{"receive only", "autonomous"})
	testkit.Equal(t, len(root.all("script")), 0)
	testkit.Contains(t, strings.Join(root.texts("td"), "|"), `|<script>alert(1)</script>\x1b|`, "|BootCount|0|", "1|unreadable input")
	testkit.Contains(t, root.all("img")[0].attr("src"), "data:image/png;base64,")
}

func TestPassesWeeksApartHaveRoom(t *testing.T) {
	var page report.Page
	add := func(millivolts, days, minutes int) {
		testkit.OK(t, page.Write(result(eps(millivolts), noon.AddDate(0, 0, days).Add(time.Duration(minutes)*time.Minute))))
	}
	add(7000, 0, 0)
	add(8000, 0, 12)
	add(7500, 20, 0)
	add(8000, 50, 0)
	add(7000, 50, 12)
	// Two gaps take 4% each. The lone frame gets half the mean pass, so the rest is shared as 12:4:12.
	battery := parse(t, &page).plot("Battery")
	testkit.Equal(t, battery.path("line"), "M0 200h0L394 0M500 100h0M606 0h0L1000 200")
	testkit.Equal(t, battery.path("gaps"), "M394 1H434M566 1H606")
	testkit.Equal(t, battery.path("dots"), "M500 100h0")
	testkit.Equal(t, battery.texts("text"), []string{"Mar 14 12:06", "May 3 12:06"})
	testkit.Equal(t, parse(t, &page).all("g")[1].texts("text"), []string{"Mar 14 12:06", "Apr 3 12:00", "May 3 12:06"}) // on a wide screen
}

func TestOnlySoManyGapsAreShortened(t *testing.T) {
	var page report.Page
	for day := range 250 {
		testkit.OK(t, page.Write(result(eps(7000+day), noon.AddDate(0, 0, day*day))))
	}
	testkit.Equal(t, strings.Count(parse(t, &page).plot("Battery").path("gaps"), "M"), 100)
}

func TestThinningKeepsTheExtremes(t *testing.T) {
	var timed, untimed report.Page
	for _, i := range testkit.Rand(1).Perm(20_000) {
		count := origami.BatteryVoltage(cmp.Or(map[int]int{777: 1000, 12345: 1}[i], 500+i%7))
		testkit.OK(t, timed.Write(result(&origami.Beacon{Battery1: count}, noon.Add(time.Duration(i)*3*time.Hour))))
		testkit.OK(t, untimed.Write(result(&origami.Beacon{Battery1: count}, time.Time{})))
	}
	for page, tick := range map[*report.Page]string{&timed: "2028", &untimed: "5000"} {
		plot := parse(t, page).plot("Battery1")
		testkit.Equal(t, plot.texts("span")[1:], []string{"13.86", "V", "0.01386"})
		testkit.Equal(t, plot.texts("text")[0], tick)
		testkit.AtMost(t, len(plot.path("line")), 5999)
	}
}

func TestSpectrogram(t *testing.T) {
	var page report.Page
	tone := make([]float32, 2*8000)
	for i := range tone {
		tone[i] = float32(math.Cos(2*math.Pi*2030*float64(i/2)/8000 - float64(i%2)*math.Pi/2))
	}
	for range 64 {
		page.Tap("f", audio.Format{Rate: 8000, Channels: 2}, tone)
	}
	r := result(eps(1), noon)
	r.Place = station.Place{Input: "f", Unit: satcodec.Millisecond, Offset: 16000}
	testkit.OK(t, page.Write(r))
	figure := parse(t, &page).all("figure")[0]
	testkit.Equal(t, figure.all("line")[0].attr("x1"), "25.0%")
	_, encoded, _ := strings.Cut(figure.all("image")[0].attr("href"), ",")
	picture := testkit.Must(png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded)))).(*image.Paletted)
	// The 128 rows run from +4 kHz down to -4 kHz.
	testkit.AtLeast(t, picture.ColorIndexAt(100, 31), 29)
	testkit.Equal(t, picture.ColorIndexAt(100, 96), 0)
}
