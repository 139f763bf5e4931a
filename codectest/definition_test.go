package codectest_test

import (
	"bytes"
	"context"
	"os/exec"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

func suiteOfDefinition(text string) codectest.Suite {
	s := testkit.Must(ksy.Load(fstest.MapFS{"mine.ksy": {Data: []byte(text)}}, "mine.ksy"))
	return codectest.Suite{Satellite: &s}
}

func TestVectorsOfADefinitionVaryEveryKindOfNumber(t *testing.T) {
	suite := suiteOfDefinition(testkit.Beacon("MYSAT1"))
	byReason := map[string][]byte{}
	for v := range testkit.Must(suite.Vectors()) {
		byReason[v.Reason] = v.Data
		_, err := suite.Satellite.Decode(v.Data)
		testkit.Equal(t, testkit.Refused(t, err), v.Verdict == codectest.Reject)
	}
	const headerSize = 16
	for reason, want := range map[string]string{
		"error at its minimum":            "\x80",
		"hidden at its maximum":           ",7fff",
		"body.digits.to_i at its maximum": "\x0265535,",
	} {
		testkit.Contains(t, string(byReason[reason][headerSize:]), want)
	}
	coverage := testkit.Must(suite.Coverage())
	testkit.Equal(t, coverage.String(), "the vectors reach 7 of 7 readings\nno vector reaches mine.ksy:15: body as never (case 3)")
}

func TestCoverageNamesTheReadingsThatItMisses(t *testing.T) {
	suite := suiteOfDefinition("meta: {id: a}\nseq: [{id: a, type: u1}, {id: b, type: u1, if: a > 255, repeat: expr, repeat-expr: 12}]")
	testkit.Contains(t, testkit.Must(suite.Coverage()).String(), "1 of 13 readings, but not b[0], b[1]", "and 2 others", "mine.ksy:2: b")
	testkit.MustRefuse(t, testkit.Err(codectest.Suite{Format: "ax25"}.Coverage()))
	impossible := suiteOfDefinition("meta: {id: a}\nseq: [{id: a, type: u1, valid: 256}]")
	testkit.Fails(t, testkit.Err(impossible.Vectors()), satcodec.ErrSyntax, "no valid frame")
}

func TestRepairAndMutateKeepADefinitionsChecks(t *testing.T) {
	suite := suiteOfDefinition(testkit.Beacon("MYSAT1"))
	testkit.Check(t, func(t *rapid.T) {
		frame := testkit.Must(suite.Repair(testkit.Bytes(t, 0, 40)))
		testkit.OK(t, testkit.Err(suite.Satellite.Decode(frame)))
		mutated := testkit.Must(suite.Mutate(frame, rapid.Uint64().Draw(t, "seed")))
		testkit.OK(t, testkit.Err(suite.Satellite.Decode(mutated)))
		if bytes.Equal(mutated, frame) {
			t.Fatalf("%x has not changed", frame)
		}
	})
}

func TestAnAnswerMayHaveAFieldCalledErrorAndHugeNumbers(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the program is a shell script")
	}
	suite := suiteOfDefinition("meta: {id: a}\nseq: [{id: error, type: u1, valid: 5}, {id: data, contents: [0xab]}]")
	suite.Count = 1
	const script = `while read -r frame; do echo '{"error": 5, "data": {"hex": "ab"}, "wide": 1e999}'; done`
	report, err := codectest.Checker{Suite: suite, Strict: true}.RunProgram(context.Background(), codectest.Program{Command: []string{"sh", "-c", script}})
	testkit.OK(t, err)
	testkit.OK(t, report.Err())
	testkit.Equal(t, report.Compared, 2)
}
