package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

const (
	oneCell   = testkit.BeaconHeader + "0101fe2a\n"
	twoCells  = testkit.BeaconHeader + "0100002a2b\n"
	noteFrame = testkit.BeaconHeader + "02372c30303031" + "3d1b3c623e2c\n" // its text is =, an escape, <b> and a comma
)

func TestEveryOutputTakesADefinition(t *testing.T) {
	path := file(t, "mine.ksy", testkit.Beacon(""))
	run := func(stdin, line string) string { return must(t, stdin, line, "-define", path) }

	testkit.Equal(t, run(oneCell+twoCells+oneCell+noteFrame, "decode -wide -unique -type power"),
		"time,satellite,type,source,mode,cell_0_volts,error,more,remarks\n"+
			",mine,power,MYSAT1,1,4.2,-2,,\n"+
			",mine,power,MYSAT1,0,4.2,0,cell_1_volts=4.3,\n")
	testkit.Equal(t, run(twoCells+noteFrame, "decode -sat MINE -columns name,value,unit,text -field cell_1_volts,text"),
		"name,value,unit,text\ncell_1_volts,4.3,'=V\\\\x1b,\ntext,,,\"'=\\x1b<b>,\"\n")
	for _, line := range []string{"decode", "report"} {
		out := run(oneCell+twoCells+noteFrame, line)
		testkit.Contains(t, out, "cell_1_volts", "uptime")
		testkit.Lacks(t, out, "\x1b", "=\\x1b<b>,<")
	}
	testkit.Equal(t, run(run(twoCells+noteFrame, "decode -format json"), "encode"), twoCells+noteFrame)
	testkit.Contains(t, call("", "decode -field uptim -define", path).err, "Uptime, uptime")
}

func TestReadingsKeepApartWhatTheyMightBeTakenFor(t *testing.T) {
	path := file(t, "mine.ksy", `meta: {id: mine}
doc: |
  :field time: volts
  :field time: amperes
seq: [{id: k, type: u1}, {id: volts, type: u1, if: k == 1, -unit: V}, {id: amperes, type: u1, if: k == 2, -unit: mA}]`)
	const frames = "2026-06-30 02:42:00|0105\n2026-06-30 02:42:01|0105\n2026-06-30 05:00:00|0105\n2026-06-30 06:00:00|02c8\n"
	rows := must(t, frames, "decode -wide -unique -define", path)
	testkit.Contains(t, rows, "time,satellite,type,reading.time,remarks\n")
	testkit.Equal(t, strings.Count(rows, ",5,"), 2)
	testkit.Contains(t, must(t, frames, "report -define", path), "5 V", "200 mA")
}

func TestDeepMessagesComeBackFromJSON(t *testing.T) {
	path := file(t, "chain.ksy", "meta: {id: chain}\nseq: [{id: more, type: u1}, {id: next, type: chain, if: more > 0}]")
	frame := strings.Repeat("01", 150) + "00\n"
	testkit.Equal(t, must(t, must(t, frame, "decode -format json -define", path), "encode -define", path), frame)
}

func TestVectorsOfOneDefinitionNeedNoName(t *testing.T) {
	o := call("", "vectors -n 2 -define", file(t, "mine.ksy", testkit.Beacon("")))
	testkit.Equal(t, o.code, exitOK)
	testkit.Contains(t, o.out, `"format":"mine"`)
	testkit.Contains(t, o.err, "no vector reaches mine.ksy:15")
}

func TestABadDefinitionIsReportedAndTheOthersWork(t *testing.T) {
	dir := testkit.Folder(t, map[string]string{"mine.ksy": testkit.Beacon("MYSAT1"), "bad.ksy": "meta: {id: a}\nseq: 1"})
	o := call(oneCell, "decode -define", dir)
	testkit.Equal(t, o.code, exitFailed)
	testkit.Contains(t, o.out, "mine power")
	testkit.Contains(t, o.err, "bad.ksy:2")
	testkit.Equal(t, call(oneCell, "decode -define", filepath.Join(dir, "bad.ksy")).code, exitMisuse)
}

func TestADefinitionIsNeverWrittenOver(t *testing.T) {
	dir := testkit.Folder(t, map[string]string{"mine.ksy": testkit.Beacon(""), "page.html": ""})
	path := filepath.Join(dir, "mine.ksy")
	testkit.Contains(t, call(oneCell, "report -define", dir, "-out", path).err, "would replace")
	testkit.Equal(t, string(testkit.Must(os.ReadFile(path))), testkit.Beacon(""))
	must(t, oneCell, "report -define", dir, "-out", filepath.Join(dir, "page.html"))
}

func TestBrokenReferencesInAFolderOfXTCEAreCounted(t *testing.T) {
	const stale = `<SpaceSystem name="Old"><TelemetryMetaData><ContainerSet><SequenceContainer name="Stale">
<EntryList><ParameterRefEntry parameterRef="Gone"/></EntryList>
</SequenceContainer></ContainerSet></TelemetryMetaData></SpaceSystem>`
	database := string(testkit.Must(os.ReadFile("../../examples/mission/demosat.xml")))
	dir := testkit.Folder(t, map[string]string{"demosat.xml": database, "old.xml": stale})
	o := call("0064c00000031ce80178\n", "decode -define", dir)
	testkit.Equal(t, o.code, exitOK)
	testkit.Contains(t, o.out, "7.4 V")
	testkit.Contains(t, o.err, "1 broken or doubled name", "old.xml:2", "Gone")
}
