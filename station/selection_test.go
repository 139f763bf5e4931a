package station_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/xtce"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/station"
)

// nested is a message whose fields lie in groups.
type nested struct{ painani.Contact }

func (nested) AppendReadings(dst []satcodec.Reading) []satcodec.Reading {
	for _, name := range []string{"EPS.Battery", "EPS.Panel[0].Current", "OBC.Clock", "Batteries", "BatteryHeater"} {
		dst = append(dst, satcodec.Reading{Name: name})
	}
	for i := range 12 {
		dst = append(dst, satcodec.Reading{Name: fmt.Sprint("Other", i)})
	}
	return dst
}

func nestedSatellite() satcodec.Satellite {
	s := painani.Satellite()
	s.Messages = func() []satcodec.Message { return []satcodec.Message{new(nested)} }
	return s
}

func TestAFieldInAGroupIsSuggested(t *testing.T) {
	for name, want := range map[string]string{
		"Battery": "the nearest is EPS.Battery",
		"current": "the nearest is EPS.Panel[0].Current",
		"Panel":   "the nearest is EPS.Panel",
		"Batery":  "the nearest are EPS.Battery, ",
		"Clokc":   "the nearest are OBC.Clock, ",
		"OCB":     "the nearest are OBC, ",
	} {
		t.Run(name, func(t *testing.T) {
			o := station.Options{Fields: []string{name}}
			o.Decoder.Set = testkit.Must(detect.NewSet(nestedSatellite()))
			testkit.Contains(t, fmt.Sprint(o.Validate()), want)
		})
	}
}

func TestAnUnknownFieldMayLieInWhatIsNotSupported(t *testing.T) {
	const text = `<SpaceSystem name="Sat"><TelemetryMetaData><ContainerSet><SequenceContainer name="Power">
<EntryList><IndirectParameterRefEntry/></EntryList></SequenceContainer></ContainerSet></TelemetryMetaData></SpaceSystem>`
	s := testkit.Must(xtce.Load(fstest.MapFS{"sat.xml": {Data: []byte(text)}}, "sat.xml"))
	options := station.Options{Decoder: detect.Decoder{Set: testkit.Must(detect.NewSet(s))}, Fields: []string{"Battery"}}
	testkit.Contains(t, fmt.Sprint(options.Validate()), `no field is called "Battery"`, "may lie in Power", "IndirectParameterRefEntry (sat.xml:2)")
}
