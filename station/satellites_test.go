package station_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
)

func ExampleSatellites() {
	set, err := station.Satellites(nil, stranger.Satellite())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Formats())
	// Output: [aistech eseo origami painani stranger uosat]
}

func TestDownlinksAreCheckedWhenASatelliteIsAdded(t *testing.T) {
	for name, c := range map[string]struct {
		downlink satcodec.Signal
		kind     satcodec.Kind
		want     string
	}{
		"link":       {satcodec.Signal{Modulation: satcodec.FSK, Baud: 9600, Link: "ax101"}, satcodec.ErrUnknown, `"ax101"`},
		"modulation": {satcodec.Signal{Modulation: "gmsk", Baud: 9600, Link: "ax100"}, satcodec.ErrUnknown, `"gmsk"`},
		"baud rate":  {satcodec.Signal{Modulation: satcodec.FSK, Link: "ax100"}, satcodec.ErrRange, "Baud"},
	} {
		t.Run(name, func(t *testing.T) {
			s := stranger.Satellite()
			s.Downlinks = append(s.Downlinks, c.downlink)
			testkit.Fails(t, testkit.Err(station.Satellites(nil, s)), c.kind, `satellite "stranger": Downlinks[1]`, c.want)

			// Detection has no use for a downlink, and takes the satellite.
			options := station.Options{Decoder: detect.Decoder{Set: testkit.Must(detect.NewSet(s))}}
			testkit.Fails(t, options.Validate(), c.kind, `satellite "stranger": Downlinks[1]`, c.want)
		})
	}
}

// A renamedNote is a message of a satellite that has the name of a built-in one.
type renamedNote struct{ *stranger.Note }

func (renamedNote) Format() satcodec.Format { return "ESEO" }

func TestASatelliteReplacesTheBuiltinOneOfItsName(t *testing.T) {
	mine := stranger.ByHand()
	mine.Format = "ESEO"
	mine.Messages = func() []satcodec.Message { return []satcodec.Message{&renamedNote{new(stranger.Note)}} }

	set := testkit.Must(station.Satellites(nil, mine))
	testkit.Equal(t, set.Formats(), []satcodec.Format{"ESEO", "aistech", "origami", "painani", "uosat"})
	testkit.Fails(t, testkit.Err(station.Satellites(nil, mine, mine)), satcodec.ErrSyntax, `two called "ESEO"`)
}
