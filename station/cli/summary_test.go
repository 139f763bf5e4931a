package cli

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

const (
	fromN0CALL = "a8989a404040609c6086829898e103f06869\n"
	fromNode1  = "82f39d0170696e67a7fa26e5\n"
)

func TestOnlyASendersFirstUnknownFramesAreReported(t *testing.T) {
	o := call(strings.Repeat(fromN0CALL, 50)+"00112233445566778899\n"+"4d5806001771\n", "decode -format json")
	testkit.Equal(t, o.code, exitFailed)
	testkit.Equal(t, strings.Count(o.out, `{"error"`), 52)
	testkit.Contains(t, o.err, "stdin:3: detect: unknown", "stdin:51: detect: unknown", "stdin:52: painani", "52 failed", "47  more unknown, not shown, from N0CALL")
	testkit.Lacks(t, o.err, "stdin:4:")
	testkit.Equal(t, strings.Count(o.err, "want a frame of"), 1)
}

func TestInspectSummary(t *testing.T) {
	input := "2026-03-14 09:26:10|" + fromN0CALL + fromN0CALL + hexLines(eps(1))
	testkit.Equal(t, must(t, input, "inspect -summary"), `sender      frames  decoded  first (UTC)          last (UTC)           decoded as
N0CALL      2       0        2026-03-14 09:26:10  2026-03-14 09:26:10  -
CSP node 1  1       1        -                    -                    Aistechsat-2
`)
	testkit.Equal(t, must(t, fromNode1, "inspect -summary -format json"), `{"sender":"CSP node 1","frames":1,"decoded":0}`+"\n")
	testkit.Equal(t, call(fromNode1+"82f39d0170696e67a7fa26e\n", "inspect -summary").code, exitFailed)
}

func TestInfluxSaysWhenAFrameHasNoTime(t *testing.T) {
	o := call("4d580709ff8a16\n", "decode -format influx")
	testkit.Equal(t, o.out, "painani,type=GetSmallImage Image=255\n")
	testkit.Contains(t, o.err, "stdin:1: the frame has no time", "-start")
}
