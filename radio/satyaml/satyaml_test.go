package satyaml_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/radio/satyaml"
)

func ExampleRead() {
	const file = `name: MySat
transmitters:
  beacon: {modulation: AFSK, baudrate: 1200, af_carrier: 1700, deviation: 500, framing: AX.25}
  pictures: {modulation: FSK, baudrate: 9600, framing: Homebrew}
`
	s, _ := satyaml.Read(strings.NewReader(file), nil)
	fmt.Println(s.Name, s.Signals)
	fmt.Println(s.Missing[0])
	// Output:
	// MySat [afsk 1200 hdlc]
	// satyaml: line 4: downlink "pictures": unknown: found the framing "Homebrew", want one that has a link
}

func read(file string) (*satyaml.Satellite, error) { return satyaml.Read(strings.NewReader(file), nil) }

// fileOf returns a file with one transmitter, whose keys are on lines 4 and after.
func fileOf(keys ...string) string {
	return "name: MySat\ntransmitters:\n  main:\n    " + strings.Join(keys, "\n    ") + "\n"
}

// fskFile has its framing on line 6, and any options after that.
func fskFile(framing string, options ...string) string {
	return fileOf(append([]string{"modulation: FSK", "baudrate: 9600", "framing: " + framing}, options...)...)
}

func sample() string { return string(testkit.Must(os.ReadFile("testdata/mysat.yml"))) }

func TestDownlinksKeepTheirOrder(t *testing.T) {
	for name, file := range map[string]string{
		"as it is":           sample(),
		"saved on Windows":   "\uFEFF" + strings.ReplaceAll(sample(), "\n", "\r\n"),
		"between separators": "---\n" + sample() + "---\n",
	} {
		t.Run(name, func(t *testing.T) {
			s := testkit.Must(read(file))
			testkit.Equal(t, s.Name, "MySat-1")
			testkit.Equal(t, s.Signals, []satcodec.Signal{
				{Modulation: satcodec.FSK, Baud: 9600, Link: "g3ruh", Index: 0.625},
				{Modulation: satcodec.FSK, Baud: 4800, Link: "g3ruh", Index: 1.25},
				{Modulation: satcodec.AFSK, Baud: 1200, Link: "hdlc", Mark: 1200, Space: 2200},
				{Modulation: satcodec.DBPSK, Baud: 1200, Link: "ao40"},
				{Modulation: satcodec.FSK, Baud: 7415.77, Link: "ax100"},
			})
			testkit.Equal(t, len(s.Missing), 2)
		})
	}
}

func TestMissingNamesTheLineAndTheCause(t *testing.T) {
	missing := testkit.Must(read(sample())).Missing
	testkit.Fails(t, missing[0], satcodec.ErrUnknown, `line 35: downlink "slow beacon"`, `the modulation "DBPSK Manchester"`)
	testkit.Fails(t, missing[1], satcodec.ErrUnknown, `line 41: downlink "pictures"`, `the framing "Homebrew 2.0"`)
}

func TestAUsersLinkServesTheFramingOfItsName(t *testing.T) {
	for framing, name := range map[string]satcodec.Format{"3CAT-1": "3cat-1", "Homebrew 2.0": "homebrew-2-0"} {
		t.Run(framing, func(t *testing.T) {
			testkit.Fails(t, testkit.Err(read(fskFile(framing))), satcodec.ErrUnknown, "line 2: transmitters", "line 6", framing)
			mine := hdlc.Link()
			mine.Name = name
			links := testkit.Must(radio.DefaultLinks().With(mine))
			s := testkit.Must(satyaml.Read(strings.NewReader(fskFile(framing)), links))
			testkit.Equal(t, s.Signals[0].Link, name)
			testkit.Equal(t, s.Links.Names(), links.Names())
		})
	}
}

func TestBadFilesNameTheirLine(t *testing.T) {
	manyTransmitters := "name: x\ntransmitters:\n"
	for i := range 257 {
		manyTransmitters += fmt.Sprintf("  t%d: {}\n", i)
	}
	multiplying := "k0: &k0 {}\n"
	for i := range 40 {
		multiplying += fmt.Sprintf("k%d: &k%[1]d {<<: [*k%d, *k%[2]d]}\n", i+1, i)
	}
	afsk := func(keys ...string) string {
		return fileOf(append([]string{"modulation: AFSK", "baudrate: 1200", "framing: AX.25"}, keys...)...)
	}
	for name, c := range map[string]struct {
		file string
		kind satcodec.Kind
		want string
	}{
		"empty":               {"# nothing\n", satcodec.ErrSyntax, "line 1: file"},
		"a list":              {"\n- a\n", satcodec.ErrSyntax, "line 2: file: bad syntax: found a list"},
		"indented wrongly":    {fskFile("AX.25") + "   x: 1\n", satcodec.ErrSyntax, "line 7: file"},
		"unknown anchor":      {fskFile("*what") + "a: b\n", satcodec.ErrSyntax, "line 6: file"},
		"not UTF-8":           {fskFile("\xFF") + "a: b\n", satcodec.ErrSyntax, "line 6: file"},
		"two satellites":      {fskFile("AX.25") + "---\n" + fskFile("AX.25"), satcodec.ErrSyntax, "line 8: file"},
		"too long":            {fskFile("AX.25") + strings.Repeat("\n", 1<<20), satcodec.ErrLength, "1 MiB"},
		"no name":             {"transmitters: {}", satcodec.ErrSyntax, "line 1: name"},
		"no transmitters":     {"name: x", satcodec.ErrSyntax, "line 1: transmitters"},
		"none in the list":    {"name: x\ntransmitters: {}", satcodec.ErrRange, "line 2: transmitters"},
		"too many":            {manyTransmitters, satcodec.ErrRange, "257 downlinks"},
		"a blank one":         {fileOf(), satcodec.ErrSyntax, `line 3: "main": bad syntax: found no value`},
		"a key twice":         {fskFile("AX.25", "baudrate: 1200"), satcodec.ErrSyntax, `line 7: "main"`},
		"aliases in a loop":   {"&a {<<: *a}", satcodec.ErrLength, "too many keys"},
		"aliases multiplying": {multiplying + "<<: *k40", satcodec.ErrLength, "too many keys"},
		"no modulation":       {fileOf("baudrate: 1200"), satcodec.ErrSyntax, "line 3: modulation"},
		"no framing":          {fskFile("{a: b}"), satcodec.ErrSyntax, "line 6: framing"},
		"baud rate in words":  {fileOf("modulation: FSK", "baudrate: 9k6"), satcodec.ErrSyntax, `line 5: baudrate: bad syntax: found "9k6"`},
		"baud rate NaN":       {fileOf("modulation: FSK", "baudrate: NaN"), satcodec.ErrSyntax, "line 5: baudrate"},
		"baud rate negative":  {fileOf("modulation: FSK", "baudrate: -1"), satcodec.ErrRange, "line 5: baudrate"},
		"baud rate too high":  {fileOf("modulation: FSK", "baudrate: 1e9", "framing: AX.25"), satcodec.ErrRange, `line 3: downlink "main": Baud`},
		"deviation too high":  {fskFile("AX.25", "deviation: 1e6"), satcodec.ErrRange, `line 3: downlink "main": Index`},
		"no tones":            {afsk(), satcodec.ErrSyntax, "line 3: af_carrier"},
		"no shift":            {afsk("af_carrier: 1700"), satcodec.ErrSyntax, "line 3: deviation"},
		"a tone below 0 Hz":   {afsk("af_carrier: 400", "deviation: 500"), satcodec.ErrRange, `line 3: downlink "main": Mark and Space`},
		"an escape sequence":  {fskFile(`"\e[2J"`), satcodec.ErrUnknown, `"\x1b[2J"`},
	} {
		t.Run(name, func(t *testing.T) { testkit.Fails(t, testkit.Err(read(c.file)), c.kind, c.want) })
	}
	testkit.Is(t, testkit.Err(satyaml.Read(iotest.ErrReader(io.ErrClosedPipe), nil)), io.ErrClosedPipe)
}

func TestAnySignalIsReadAsItIsWritten(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		baud := rapid.Float64Range(300, 100_000).Draw(t, "baud")
		index := rapid.Float64Range(0.25, 7).Draw(t, "index")
		sign := rapid.SampledFrom([]float64{1, -1}).Draw(t, "sign")
		file := fileOf("modulation: FSK", "framing: AX.25", fmt.Sprint("baudrate: ", baud), fmt.Sprint("deviation: ", sign*index*baud/2))
		signal := testkit.Must(read(file)).Signals[0]
		testkit.Equal(t, signal.Baud, baud)
		testkit.Near(t, signal.Index, index, 1e-9)
	})
}

func TestTheFilesOfGRSatellites(t *testing.T) {
	paths := testkit.Must(filepath.Glob(filepath.Join(testkit.Capture(t, "definitions/satyaml"), "*.yml")))
	testkit.Equal(t, len(paths), 417)
	withSignal := 0
	for _, path := range paths {
		_, err := read(string(testkit.Must(os.ReadFile(path))))
		if err == nil {
			withSignal++
			continue
		}
		t.Logf("%s: %v", filepath.Base(path), err)
		testkit.Fails(t, err, satcodec.ErrUnknown, "no downlink that is supported", `: downlink "`)
	}
	t.Logf("%d files give a signal", withSignal)
	testkit.AtLeast(t, withSignal, 390)
}

// What is read has signals that a receiver takes, and is the same when it is read with its own links.
func FuzzRead(f *testing.F) {
	f.Add(sample())
	f.Add("&a {<<: *a}")
	f.Add(fskFile("CCSDS Concatenated", "RS basis: dual", "frame size: 446", "RS interleaving: 2", "convolutional: NASA-DSN"))
	f.Add(fskFile("GEOSCAN", "frame size: 74"))
	f.Add(fskFile("Mobitex-NX", "callsign: N0CALL"))
	f.Fuzz(func(t *testing.T, file string) {
		s, err := read(file)
		if err != nil {
			if !errors.As(err, new(*satcodec.Error)) {
				t.Errorf("an error of the type %T: %[1]v", err)
			}
			testkit.Lacks(t, err.Error(), "\x1B", "\r", "\x00")
			return
		}
		testkit.AtLeast(t, len(s.Signals), 1)
		for _, signal := range s.Signals {
			testkit.OK(t, radio.ValidateSignalIn(s.Links, signal))
		}
		again := testkit.Must(satyaml.Read(strings.NewReader(file), s.Links))
		testkit.Equal(t, again.Links.Names(), s.Links.Names())
		testkit.AtLeast(t, len(again.Signals), len(s.Signals))
	})
}
