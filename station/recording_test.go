package station_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/codectest/gen"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/audio"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/uosat"
)

// record returns a WAV file of a message, as its satellite sends it. header is the rate that the file claims.
func record(m satcodec.Message, config radio.TransmitterConfig, header int, gain float32) []byte {
	r := &station.Result{Message: m}
	signal := testkit.Must(station.Options{}.Downlink(r, satcodec.Signal{}))
	samples := testkit.Must(radio.NewTransmitter(config).Append(nil, signal, testkit.Must(r.OnAir(signal))))
	for i := range samples {
		samples[i] *= gain
	}
	var file bytes.Buffer
	format := audio.Format{Rate: header, Channels: map[bool]int{false: 1, true: 2}[config.IQ], Samples: audio.F32}
	testkit.Must(0, testkit.Must(audio.NewWriter(&file, format)).Write(samples))
	return file.Bytes()
}

type chunked struct {
	io.Reader
	size int
}

func (c chunked) Read(p []byte) (int, error) { return c.Reader.Read(p[:min(len(p), c.size)]) }

func TestMessagesComeBackThroughTheRadio(t *testing.T) {
	for format, rounds := range map[satcodec.Format]int{"aistech": 30, "painani": 30, "uosat": 30, "eseo": 5, "origami": 3} {
		t.Run(string(format), func(t *testing.T) {
			testkit.CheckFew(t, testkit.Rounds(rounds), func(t *rapid.T) { sendAndReceive(t, format) })
		})
	}
}

func sendAndReceive(t *rapid.T, format satcodec.Format) {
	message := gen.Message(format).Draw(t, "message")
	config := radio.TransmitterConfig{
		Rate:   rapid.IntRange(32000, 96000).Draw(t, "rate"),
		IQ:     rapid.Bool().Draw(t, "iq"),
		Offset: rapid.Float64Range(-300, 300).Draw(t, "offset"),
	}
	if format == "origami" {
		config.Rate /= 4
	}
	claimedRate := config.Rate + config.Rate*rapid.IntRange(-500, 500).Draw(t, "clock error in ppm")/1e6
	gain := rapid.SampledFrom([]float32{1, -1, 1e-3, 50}).Draw(t, "gain")
	file := record(message, config, max(claimedRate, 8000), gain)

	o := station.Options{Decoder: detect.Decoder{Format: format}, Recording: station.Recording{IQ: config.IQ}}
	var got [][]byte
	for result, err := range o.Read(context.Background(), "f", chunked{bytes.NewReader(file), rapid.IntRange(100, 70000).Draw(t, "chunk")}) {
		testkit.OK(t, err)
		got = append(got, testkit.Must(result.Message.AppendBinary(nil)))
	}
	testkit.Equal(t, got, [][]byte{testkit.Must(message.AppendBinary(nil))})
}

func TestFolderOfRecordings(t *testing.T) {
	dir, config := t.TempDir(), radio.TransmitterConfig{Rate: 48000}
	eps := record(aistech.NewFrame(new(aistech.EPS)), config, 48000, 1)
	cut := bytes.Clone(eps)
	binary.LittleEndian.PutUint32(cut[bytes.Index(cut, []byte("data"))+4:], 1<<20)
	for name, file := range map[string][]byte{
		"a_2026-03-14T09-26-13.wav": eps, "b.hex": []byte(command), "c.wav": record(new(painani.Contact), config, 48000, 1), "d.wav": eps[:2000], "e.wav": cut, "f.wav": eps[:30],
	} {
		testkit.OK(t, os.WriteFile(filepath.Join(dir, name), file, 0o666))
	}
	testkit.OK(t, os.Mkdir(filepath.Join(dir, "empty"), 0o777))
	expect(t, outline(station.Files(context.Background(), dir, filepath.Join(dir, "empty"), filepath.Join(dir, "none"))),
		"frame 1 at 0.200 s EPS 09:26:13", "b.hex:1", "Contact", "tried: fsk 9600, ", "EPS", "e.wav: audio", "f.wav: audio", "holds no file", "none: ")

	raw := station.Options{Stdin: bytes.NewReader(eps[len(eps)%4+64:]), Recording: station.Recording{Rate: 48000, Samples: audio.F32, Baud: 9600, Start: time.Unix(3600, 0)}}
	expect(t, outline(raw.Files(context.Background())), "EPS 01:00:00")
	expect(t, read(station.Options{Recording: station.Recording{IQ: true}}, string(eps)), "one channel")
	expect(t, read(station.Options{Recording: station.Recording{Rate: 8000}}, "silence!"), "too low for fsk 9600")
}

func TestDownlinksOfOtherChoices(t *testing.T) {
	var o station.Options
	signal := testkit.Must(o.Downlink(&station.Result{Message: new(uosat.Packet)}, satcodec.Signal{Link: "hdlc"}))
	testkit.Equal(t, signal.String()+" "+signal.Addresses, "afsk 1200 hdlc UOSAT3-11>TLM")
	testkit.Fails(t, testkit.Err(o.Downlink(new(station.Result), satcodec.Signal{})), satcodec.ErrSyntax, "link")
	o.Link, o.Recording.Modulation = "ax100", satcodec.BPSK
	testkit.Equal(t, o.Signals()[0].String(), "bpsk 9600 ax100")
}

func TestReceivedRecordings(t *testing.T) {
	for _, name := range []string{"1kuns", "ao73", "gr01", "lume1", "quetzal1", "swiatowid-ax25", "tanusha3_pm", "tigrisat"} {
		var got [][]byte
		for r, err := range (station.Options{Undecoded: true}).Files(context.Background(), testkit.Capture(t, "audio/"+name+".wav")) {
			testkit.OK(t, err)
			got = append(got, r.Frame)
		}
		for _, frame := range testkit.Frames(t, "audio/"+name+".hex") {
			if !slices.ContainsFunc(got, func(b []byte) bool { return bytes.Equal(b, frame) }) {
				t.Errorf("%s: %x is not among the %d frames", name, frame, len(got))
			}
		}
	}
}

func TestEitherFileOfASigMFPairIsRead(t *testing.T) {
	const meta = `{"global": {"core:datatype": "rf32_le", "core:sample_rate": 48000},
		"captures": [{"core:sample_start": 0, "core:datetime": "2024-03-05T12:34:56Z"}]}`
	wav := record(new(painani.Contact), radio.TransmitterConfig{Rate: 48000}, 48000, 1)
	_, chunk, _ := bytes.Cut(wav, []byte("data"))
	base := filepath.Join(t.TempDir(), "pass")
	testkit.OK(t, os.WriteFile(base+".sigmf-meta", []byte(meta), 0o666))
	testkit.OK(t, os.WriteFile(base+".sigmf-data", chunk[4:], 0o666))
	for _, suffix := range []string{".sigmf-meta", ".sigmf-data"} {
		expect(t, outline(station.Files(context.Background(), base+suffix)), "Contact 12:34:56")
	}
}
