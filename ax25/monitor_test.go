package ax25_test

import (
	"fmt"
	"testing"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestSecondPID(t *testing.T) {
	for frame, want := range map[string]string{"03 ff 08 68 69": `8 "hi" true`, "03 f0 68": `f0 "h" true`, "03 ff": `0 "" false`, "3f": `0 "" false`} {
		pid, info, ok := testkit.Must(ax25.Decode(testkit.Hex("a8989a404040e0 aa9ea682a86677" + frame))).Protocol()
		testkit.Equal(t, fmt.Sprintf("%x %q %v", pid, info, ok), want)
	}
}

func TestAResponseHasTheFinalBit(t *testing.T) {
	frame := testkit.Hex("a8989a404040609c6086829898e173")
	text := testkit.Must(ax25.Decode(frame)).String()
	testkit.Equal(t, text, "N0CALL>TLM <UA F>:")
	testkit.Equal(t, testkit.Must(ax25.Encode(testkit.Must(ax25.ParseMonitor(text)))), frame)
}

func TestDireWolfsSpellingOfTheControlField(t *testing.T) {
	const command, response = "a8989a404040e0 9c608682989861", "a8989a40404060 9c6086829898e1"
	for info, want := range map[string]string{
		"(I cmd, n(s)=3, n(r)=2, p=0, pid=0xf0)hi": command + "46 f0 6869",
		"(RR res, n(r)=5, f=1)":                    response + "b1",
		"(SABM cmd, p=1)":                          command + "3f",
		"(I am)":                                   command + "03 f0 284920616d29",
	} {
		testkit.Equal(t, testkit.Must(ax25.Encode(testkit.Must(ax25.ParseMonitor("N0CALL>TLM:"+info)))), testkit.Hex(want))
		// The same characters as the information of a UI frame come back as that.
		ui := testkit.Must(ax25.Decode(append(testkit.Hex(command+"03 f0"), info...)))
		testkit.Equal(t, testkit.Must(ax25.ParseMonitor(ui.String())), ui)
	}
}
