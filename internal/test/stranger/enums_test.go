package stranger

import (
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestEncodeTakesTheNamesOfStates(t *testing.T) {
	for satellite, c := range map[string]struct{ typeName, names, numbers string }{
		"stranger": {"Status", `{"Header":{"Source":{}},"Mode":"science","Gear":"high"}`, `{"Header":{"Source":{}},"Mode":3,"Gear":2}`},
		"painani":  {"GetNavigation", `{"Source":"stored"}`, `{"Source":255}`},
		"origami":  {"Beacon", `{"Mode":"survival"}`, `{"Mode":10}`},
	} {
		t.Run(satellite, func(t *testing.T) {
			encode := func(message string) string {
				return command(Satellite(), `{"satellite":"`+satellite+`","type":"`+c.typeName+`","message":`+message+`}`, "encode")
			}
			testkit.Lacks(t, encode(c.numbers), "want")
			testkit.Equal(t, encode(c.names), encode(c.numbers))
		})
	}
}
