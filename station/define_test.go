package station_test

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

func TestDefine(t *testing.T) {
	dir := testkit.Folder(t, map[string]string{"a.ksy": testkit.Beacon(""), "b.ksy": testkit.Beacon(""), "bad.ksy": "meta: {id: a}\nseq: 1"})
	a := filepath.Join(dir, "a.ksy")
	satellites, err := station.Define(dir, "mysat1="+a, "MYSAT1-2="+a)
	testkit.Fails(t, err, satcodec.ErrSyntax, filepath.Join(dir, "bad.ksy")+":2: seq")
	testkit.Equal(t, len(satellites), 2)
	testkit.Equal(t, append(satellites[0].OtherCallSigns, satellites[0].CallSign), []string{"MYSAT1-2", "MYSAT1"})

	elsewhere := testkit.Folder(t, map[string]string{"a.ksy": testkit.Beacon("")})
	for want, arguments := range map[string][]string{
		"a second satellite":    {a, elsewhere},
		"one for the call sign": {"MYSAT1=" + dir},
		"no definition":         {t.TempDir()},
		"no such file":          {filepath.Join(dir, "missing.ksy")},
		"bad.ksy:2":             {filepath.Join(dir, "bad.ksy")},
	} {
		satellites, err := station.Define(append([]string{a}, arguments...)...)
		if err == nil || satellites != nil {
			t.Fatalf("got %d satellites, want only the error %q", len(satellites), want)
		}
		testkit.Contains(t, err.Error(), want)
	}
}

func TestAFolderOfDefinitionsGivesNoFrameToTheWrongOne(t *testing.T) {
	defined := testkit.Must(station.Define(testkit.Capture(t, "definitions/ksy")))
	var options station.Options
	options.Decoder.Set = testkit.Must(station.Satellites(nil, defined...))
	right := 0
	for _, s := range defined {
		path := testkit.Capture(t, "definitions/frames/"+string(s.Format)+".hex")
		if _, err := os.Stat(path); err != nil {
			continue
		}
		for r, err := range options.Files(context.Background(), path) {
			if err == nil {
				testkit.Equal(t, r.Message.Format(), s.Format)
				right++
			}
		}
	}
	t.Log(right, "frames go to their own satellite")
	testkit.AtLeast(t, right, 50)
}

func TestDefineTakesXTCE(t *testing.T) {
	database := string(testkit.Must(os.ReadFile("../examples/mission/demosat.xml")))
	dir := testkit.Folder(t, map[string]string{"demosat.xml": database})
	path := filepath.Join(dir, "demosat.xml")
	status := []byte{0x00, 0x64, 0xC0, 0x00, 0x00, 0x03, 0x1C, 0xE8, 0x01, 0x78}
	for name, argument := range map[string]string{"file": path, "folder": dir, "root": path + "#Packet"} {
		t.Run(name, func(t *testing.T) {
			satellites := testkit.Must(station.Define(argument))
			testkit.Equal(t, len(satellites), 1)
			testkit.Equal(t, testkit.Must(satellites[0].Decode(status)).Type(), "Status")
		})
	}
	_, err := station.Define(path + "#Nothing")
	testkit.Fails(t, err, satcodec.ErrUnknown, "Nothing")
}
