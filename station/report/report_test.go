package report_test

import (
	"context"
	"encoding/csv"
	"image"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

func ExampleNewCSV() {
	w, _ := report.NewCSV(os.Stdout, report.CSVOptions{Columns: []report.Column{report.OnBoard, report.Name, report.Value}})
	for result, err := range (station.Options{Fields: []string{"BatteryVoltage"}}).Files(context.Background(), "../../examples/uosat3.hex") {
		if err == nil {
			_ = w.Write(result)
		}
	}
	// Output:
	// onboard,name,value
	// 1990-04-27T23:33:34Z,BatteryVoltage,13.5397928
}

var noon = time.Date(2026, 3, 14, 12, 0, 0, 0, time.UTC)

func result(m satcodec.Message, received time.Time) *station.Result {
	return &station.Result{Message: m, Received: received, Place: station.Place{Input: "f", Line: 1}}
}

func eps(millivolts int) *aistech.Frame {
	return aistech.NewFrame(&aistech.EPS{Battery: aistech.Millivolts(millivolts)})
}

func fitter(text string, mode eseo.RFMode) *eseo.Frame {
	return &eseo.Frame{FrameType: 1, RealTime: &eseo.RealTime1{Common: eseo.Common{RFMode: mode}}, Payload: &eseo.Fitter{Message: satcodec.Text(text)}}
}

func storedSample(taken time.Time, charge painani.Charge) *painani.IntermediateTelemetry {
	sample := &painani.IntermediateTelemetry{Charge: charge}
	testkit.Must(0, sample.Date.SetTime(taken))
	return sample
}

func writeAll(t *testing.T, w report.Writer, messages ...satcodec.Message) {
	for _, m := range messages {
		testkit.OK(t, w.Write(result(m, noon)))
	}
	testkit.OK(t, w.WriteError(&station.Error{Place: station.Place{Input: "f", Line: 2}, Err: io.ErrUnexpectedEOF, Frame: []byte{1}, Received: noon}))
	testkit.Fails(t, w.Write(new(station.Result)), satcodec.ErrRange, "not decoded")
}

func TestTextAndJSON(t *testing.T) {
	var text, lines strings.Builder
	messages := []satcodec.Message{eps(7900), fitter("\x1b[2J", 0), storedSample(noon, 512), &origami.Beacon{Mode: origami.Saving}, new(painani.Orbit)}
	writeAll(t, report.NewText(&text), messages...)
	testkit.Contains(t, text.String(), "f:1: aistech EPS", "7.9 V", `\x1b[2J`, "stale", "Latitude")
	writeAll(t, report.NewJSON(&lines), messages...)
	testkit.Contains(t, lines.String(), `"spacecraft":"Aistechsat-2"`, `{"error":"f:2: unexpected EOF","received":"2026-03-14T12:00:00Z","hex":"01"}`)
}

func TestCSV(t *testing.T) {
	lume := eps(8000)
	lume.TM.SpacecraftID = 65
	messages := []satcodec.Message{lume, storedSample(noon.Add(-time.Hour), 512), fitter(`=1,"2"`, 0)}
	write := func(options report.CSVOptions, messages ...satcodec.Message) string {
		var out strings.Builder
		options.Warn = func(text string) { out.WriteString("warning " + text + "\n") }
		writeAll(t, testkit.Must(report.NewCSV(&out, options)), messages...)
		return out.String()
	}
	testkit.Contains(t, write(report.CSVOptions{}, messages...), "12:00:00Z,painani,IntermediateTelemetry,Charge,512,2,%,", "column onboard", "rows of LUME-1", `"'=1,""2"""`)
	all := write(report.CSVOptions{Columns: report.Columns()}, messages...)
	testkit.Contains(t, all, "2026-03-14T11:00:00Z,2026-03-14T12:00:00Z,painani,f:1,Charge", "LUME-1,f:1,Battery,8000,8,V")
	testkit.Lacks(t, all, "warning")

	rows := testkit.Must(csv.NewReader(strings.NewReader(write(report.CSVOptions{Wide: true}, eps(7900), lume))).ReadAll())
	battery := slices.Index(rows[0], "Battery")
	testkit.Equal(t, []string{rows[1][battery], rows[2][battery]}, []string{"7.9", "8"})
	wide := testkit.Must(report.NewCSV(io.Discard, report.CSVOptions{Wide: true}))
	testkit.OK(t, wide.Write(result(fitter("", 0), noon)))
	testkit.Fails(t, wide.Write(result(lume, noon)), satcodec.ErrUnknown, "one type")
	testkit.Fails(t, testkit.Err(report.NewCSV(io.Discard, report.CSVOptions{Wide: true, Columns: []report.Column{"raw"}})), satcodec.ErrUnknown, "raw")
}

func TestAFullerPictureIsKept(t *testing.T) {
	dir := t.TempDir()
	save := func(pixels ...byte) string {
		path, kept, err := (&report.PictureFolder{Dir: dir}).Save("in/a b.hex", &image.Gray{Pix: pixels, Stride: len(pixels), Rect: image.Rect(0, 0, len(pixels), 1)})
		testkit.OK(t, err)
		return strings.ReplaceAll(path+" "+kept, dir+string(filepath.Separator), "")
	}
	testkit.Equal(t, []string{save(5, 0), save(5, 7), save(0, 7), save(5)}, []string{"a_b.png ", "a_b.png ", "a_b-2.png a_b.png", "a_b-3.png a_b.png"})
}
