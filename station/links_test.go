package station_test

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/satyaml"
	"github.com/satcodec/satcodec/station"
)

// hear returns the frames of a recording that are whole, and the links that they came on.
func hear(o station.Options, path string) (frames [][]byte, links []satcodec.Format) {
	o.Undecoded = true
	for r, err := range o.Files(context.Background(), path) {
		if err == nil {
			frames = append(frames, r.Frame)
			links = append(links, r.Link)
		}
	}
	slices.Sort(links)
	return frames, slices.Compact(links)
}

func lacking(listed, heard [][]byte) int {
	return len(slices.DeleteFunc(slices.Clone(listed), func(frame []byte) bool {
		return slices.ContainsFunc(heard, func(other []byte) bool { return bytes.Equal(frame, other) })
	}))
}

func TestRealRecordingsOfEachLink(t *testing.T) {
	index := string(testkit.Must(os.ReadFile(testkit.Capture(t, "links/index.tsv"))))
	// Their frame sizes are stated nowhere on air, and they are not the default ones.
	needsItsFile := []string{"astrocast_9k6", "by701", "trisat"}
	for _, row := range strings.Split(strings.TrimSpace(index), "\n")[1:] {
		cells := strings.Split(row, "\t")
		name, definition := cells[0], filepath.Join("definitions", "satyaml", cells[5])
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wav, listed := testkit.Capture(t, "links/"+name+".wav"), testkit.Frames(t, "links/"+name+".hex")
			unaided, links := hear(station.Options{}, wav)
			if name == "sat_3cat_1" { // examples/ownlink has its link
				testkit.Equal(t, links, nil)
				return
			}
			file := testkit.Must(os.Open(testkit.Capture(t, definition)))
			defer file.Close()
			satellite := testkit.Must(satyaml.Read(file, nil))
			told, _ := hear(station.Options{Links: satellite.Links, Recording: station.Recording{Signals: satellite.Signals}}, wav)
			testkit.Equal(t, lacking(listed, told), 0)
			if slices.Contains(needsItsFile, name) {
				testkit.Equal(t, links, nil)
				return
			}
			testkit.Equal(t, lacking(listed, unaided), 0)
			testkit.Equal(t, len(links), 1)
		})
	}
}

// Several links share a sync word, and some hold another's frame.
func TestEachLinkIsHeardOnceUnderItsOwnName(t *testing.T) {
	for _, l := range radio.DefaultLinks().Links() {
		t.Run(string(l.Name), func(t *testing.T) {
			testkit.InSweep(t, 4)
			t.Parallel()
			const rate = 48000
			frame := l.Fit(testkit.Random(testkit.Rand(1), 40))
			transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: rate, Noise: true, EbN0: 24})
			sound := testkit.Must(transmitter.Append(nil, l.Signals()[0], frame))
			path := filepath.Join(t.TempDir(), "a.wav")
			testkit.OK(t, os.WriteFile(path, wavOf(1, sound), 0o666))
			var o station.Options
			if l.Unchecked {
				o.Link = l.Name
			}
			frames, links := hear(o, path)
			testkit.Equal(t, links, []satcodec.Format{l.Name})
			testkit.Equal(t, frames[0], frame)
			if !l.Unchecked {
				testkit.Equal(t, len(frames), 1)
			}
		})
	}
}

func TestADownlinkTooFastForTheRecordingIsNamed(t *testing.T) {
	var notes []string
	o := station.Options{Stdin: bytes.NewReader(record(new(painani.Contact), radio.TransmitterConfig{Rate: 48000}, 48000, 1))}
	o.Trace.Note = func(note string) { notes = append(notes, note) }
	o.Recording.Signals = []satcodec.Signal{
		{Modulation: satcodec.FSK, Baud: 115200, Link: "ax100"},
		painani.Satellite().Downlinks[0],
	}
	expect(t, outline(o.Files(context.Background())), "Contact")
	expect(t, notes, "48000 Hz is too low for fsk 115200 ax100")

	o.Link = "usp"
	testkit.Fails(t, o.Validate(), satcodec.ErrUnknown, "fsk 115200 ax100")
}
