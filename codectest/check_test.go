package codectest_test

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout"
)

func ExampleTestDecoder() {
	theirs := func(b []byte) (codectest.Values, error) {
		if len(b) != 23 {
			return nil, errors.New("not a beacon")
		}
		return codectest.Values{"battery_voltage_1": codectest.Number(0.01386 * float64(uint16(b[7])<<8|uint16(b[6])))}, nil
	}
	var report *codectest.Report
	if errors.As(codectest.TestDecoder("origami", theirs), &report) {
		for _, f := range report.Faults {
			fmt.Println(f.Field+":", f.Cause)
		}
	}
	// Output: Battery1: byte order
}

func check(c codectest.Checker, decode codectest.Decoder) (report *codectest.Report, faults []string) {
	report = testkit.Must(c.Run(decode))
	for _, f := range report.Faults {
		faults = append(faults, strings.TrimSpace(string(f.Cause)+" "+f.Field))
	}
	return report, slices.Compact(faults)
}

// misread plants another way to read a field. other is a second field of the message.
func misread(key, otherKey string, read func(frame []byte, f, other satcodec.Field) satcodec.Reading) plant {
	return func(frame []byte, m satcodec.Message, readings []satcodec.Reading) {
		fields := m.Fields()
		find := func(key string) int {
			return slices.IndexFunc(fields, func(f satcodec.Field) bool { return f.Key() == key })
		}
		if i := slices.IndexFunc(readings, func(r satcodec.Reading) bool { return r.Key() == key }); i >= 0 {
			r := read(frame, fields[find(key)], fields[find(otherKey)])
			readings[i].Value, readings[i].Raw = r.Value, r.Raw
		}
	}
}

func get(frame []byte, f satcodec.Field) satcodec.Reading { return f.Reading(layout.Get(frame, &f)) }

func TestPlantedFaultsAreNamed(t *testing.T) {
	for _, s := range []struct {
		format                 satcodec.Format
		typeName, word, second string
		checksum               bool
	}{
		{"aistech", "TTC", "BoardTemperature", "LastRSSI", true}, {"eseo", "Fitter", "Panel1Voltage", "Panel2Voltage", false},
		{"origami", "Beacon", "Battery1", "BatteryCurrent", false}, {"painani", "Navigation", "GyroX#2", "GyroY#2", true},
		{"uosat", "Packet", "BatteryVoltage", "Voltage5V", true},
	} {
		one := func(read func([]byte, satcodec.Field, satcodec.Field) satcodec.Reading) codectest.Decoder {
			return reference(s.format, misread(s.word, s.second, read))
		}
		scaled := func(gain, offset float64) codectest.Decoder {
			return one(func(frame []byte, f, _ satcodec.Field) satcodec.Reading {
				r := get(frame, f)
				r.Value = r.Value*gain + offset
				return r
			})
		}
		theOther := func(frame []byte, f, other satcodec.Field) satcodec.Reading {
			return f.Reading(layout.Get(frame, &other))
		}
		planted := map[string]codectest.Decoder{
			"sign " + s.word: one(func(frame []byte, f, _ satcodec.Field) satcodec.Reading {
				f.Encoding = satcodec.Signed + satcodec.Unsigned - f.Encoding
				return get(frame, f)
			}),
			"byte order " + s.word: one(func(frame []byte, f, _ satcodec.Field) satcodec.Reading {
				word := f
				word.Bits = 16
				return f.Reading(uint64(bits.ReverseBytes16(uint16(layout.Get(frame, &word)))) & (1<<f.Bits - 1))
			}),
			"bit offset " + s.word: one(func(frame []byte, f, _ satcodec.Field) satcodec.Reading {
				f.Offset -= 3
				return get(frame, f)
			}),
			"width " + s.word: one(func(frame []byte, f, _ satcodec.Field) satcodec.Reading {
				return f.Reading(layout.Get(frame, &f) & 0x3FF)
			}),
			"scale " + s.word: scaled(1.001, 0), "offset " + s.word: scaled(1, -1.5),
			"swapped fields " + s.word + ",swapped fields " + s.second: reference(s.format, func(frame []byte, m satcodec.Message, readings []satcodec.Reading) {
				misread(s.word, s.second, theOther)(frame, m, readings)
				misread(s.second, s.word, theOther)(frame, m, readings)
			}),
			"panics": func(frame []byte) (codectest.Values, error) {
				_ = frame[:10]
				return reference(s.format, nil)(frame)
			},
		}
		if s.checksum {
			planted["accepts damage"] = func(frame []byte) (codectest.Values, error) {
				if _, err := decode(s.format, frame); errors.Is(err, satcodec.ErrChecksum) {
					frame = testkit.Must(codectest.Repair(s.format, frame))
				}
				return reference(s.format, nil)(frame)
			}
		}
		for want, decoder := range planted {
			t.Run(string(s.format)+" "+want, func(t *testing.T) {
				testkit.InSweep(t, 4)
				t.Parallel()
				report, faults := check(codectest.Checker{Suite: codectest.Suite{Format: s.format, Types: []string{s.typeName}}}, decoder)
				testkit.Equal(t, slices.Sorted(slices.Values(faults)), slices.Sorted(slices.Values(strings.Split(want, ","))))
				// The frame in the report shows the fault by itself.
				err := codectest.TestFrame(s.format, report.Faults[0].Frame, decoder)
				if !errors.As(err, new(*codectest.Report)) {
					t.Fatalf("got %v for the frame %x, want a report", err, report.Faults[0].Frame)
				}
			})
		}
	}
}

func edit(format satcodec.Format, change func(codectest.Values, satcodec.Message)) codectest.Decoder {
	return func(frame []byte) (codectest.Values, error) {
		values, err := reference(format, nil)(frame)
		if err == nil {
			change(values, testkit.Must(decode(format, frame)))
		}
		return values, err
	}
}

func TestOtherFaultsAndLeniency(t *testing.T) {
	type readings = map[string]satcodec.Reading
	for _, c := range []struct {
		want    string // in the report; "0 faults" for a pass
		checker codectest.Checker
		change  func(codectest.Values, readings)
	}{
		{"always 7", codectest.Checker{}, func(v codectest.Values, _ readings) { v["Battery1"] = codectest.Number(7) }},
		{"inverted", codectest.Checker{}, func(v codectest.Values, r readings) {
			v["Faults.MDC.Current"] = codectest.Bool(r["Faults.MDC.Current"].Value == 0)
		}},
		{"2 times the right value, +1", codectest.Checker{}, func(v codectest.Values, r readings) { v["Bus3V3"] = codectest.Number(2*r["Bus3V3"].Value + 1) }},
		{"it has the value of BatteryCurrent", codectest.Checker{}, func(v codectest.Values, _ readings) { v["Battery1"] = v["BatteryCurrent"] }},
		{"wrong value", codectest.Checker{}, func(v codectest.Values, r readings) { v["Battery1"] = codectest.Number(math.Sqrt(r["Battery1"].Value)) }},
		{"rounding", codectest.Checker{}, func(v codectest.Values, r readings) {
			v["Battery1"] = codectest.Text(fmt.Sprintf("%.2f", r["Battery1"].Value))
		}},
		{"0 faults", codectest.Checker{Tolerance: 0.01}, func(v codectest.Values, r readings) {
			v["Battery1"] = codectest.Text(fmt.Sprintf("%.2f", r["Battery1"].Value))
		}},
		{"raw counts (1):\n  Beacon: Battery1", codectest.Checker{}, func(v codectest.Values, r readings) { v["Battery1"] = codectest.Number(r["Battery1"].Raw.Bits) }},
		{"72.1501 times", codectest.Checker{Compare: codectest.Calibrated}, func(v codectest.Values, r readings) { v["Battery1"] = codectest.Number(r["Battery1"].Raw.Bits) }},
		{"0.01386 times", codectest.Checker{Compare: codectest.Raw}, func(codectest.Values, readings) {}},
		{"never reported (1):\n  Beacon: SEP", codectest.Checker{}, func(v codectest.Values, _ readings) { delete(v, "SEP") }},
		{`got "ON", want "off"`, codectest.Checker{}, func(v codectest.Values, _ readings) { v["SEP"] = codectest.Text("ON") }},
		{"0 faults", codectest.Checker{}, func(v codectest.Values, _ readings) { v["SEP"] = codectest.Text("closed") }},
		{"missing value:\n  Beacon RXCommandID", codectest.Checker{}, func(v codectest.Values, r readings) {
			if r["RXCommandID"].Value > 127 {
				v["RXCommandID"] = codectest.Value{}
			}
		}},
		{`match no field (1):` + "\n" + `  \x1b[2J`, codectest.Checker{Names: map[string]string{"Spare": ""}}, func(v codectest.Values, _ readings) {
			v["\x1b[2J"], v["spare"] = codectest.Number(1), codectest.Number(1)
		}},
		{"Beacon Battery1 (Battery voltage 1), in", codectest.Checker{Names: map[string]string{"VBAT": "battery voltage 1"}}, func(v codectest.Values, _ readings) {
			v["eps.vbat"] = codectest.Number(-1)
		}},
	} {
		c.checker.Suite.Format = "origami"
		report, _ := check(c.checker, edit("origami", func(v codectest.Values, m satcodec.Message) { c.change(v, testkit.Readings(t, m)) }))
		testkit.Contains(t, report.Error(), c.want)
	}
}

func TestNames(t *testing.T) {
	for name, rename := range map[string]func(satcodec.Reading) string{
		"the data sheet's": func(r satcodec.Reading) string { return fmt.Sprint(strings.ToUpper(r.Alias), "#", r.Sample) },
		"in a list": func(r satcodec.Reading) string {
			return fmt.Sprintf("reply.samples[%d].%s", r.Sample-1, strings.ToLower(r.Name))
		},
	} {
		t.Run(name, func(t *testing.T) {
			report, _ := check(codectest.Checker{Suite: codectest.Suite{Format: "painani", Types: []string{"Navigation"}}},
				edit("painani", func(v codectest.Values, m satcodec.Message) {
					clear(v)
					for r := range satcodec.Readings(m) {
						v[rename(r)] = codectest.Number(r.Raw.Float64())
					}
				}))
			testkit.OK(t, report.Err())
			testkit.Equal(t, slices.Concat(report.Unreported, report.Unmatched), nil)
		})
	}
	report, _ := check(codectest.Checker{Suite: codectest.Suite{Format: "aistech", Types: []string{"AOCS"}, Count: 9}},
		edit("aistech", func(v codectest.Values, _ satcodec.Message) { v["p_aocs_cur_gssb[1]"] = v["GSSB2Current"] }))
	testkit.Equal(t, report.Unmatched, []string{"p_aocs_cur_gssb[1]"})
}

func TestDatesAndEmptySamples(t *testing.T) {
	_, faults := check(codectest.Checker{Suite: codectest.Suite{Format: "painani", Types: []string{"IntermediateTelemetry"}}},
		edit("painani", func(v codectest.Values, m satcodec.Message) {
			if r := testkit.Readings(t, m); len(r) == 0 {
				v["Charge"] = codectest.Number(255.99)
			} else {
				v["Date"] = codectest.Text(r["Date"].Time.Format("2006-01-02 15:04"))
			}
		}))
	testkit.Equal(t, faults, []string{"invented value"})
}

func TestSayingNothingIsNoPass(t *testing.T) {
	silent := edit("origami", func(v codectest.Values, _ satcodec.Message) { clear(v) })
	testkit.Contains(t, codectest.TestDecoder("origami", silent).Error(), "0 faults", "Nothing was compared")
	refusing := func([]byte) (codectest.Values, error) { return nil, errors.New("no\nway") }
	testkit.Contains(t, codectest.TestDecoder("origami", refusing).Error(), "refuses a valid frame:\n  Beacon, in 119 of 119 frames: no\\nway")
	testkit.OK(t, codectest.TestDecoder("origami", reference("origami", nil)))

	testkit.Fails(t, codectest.TestDecoder("x", silent), satcodec.ErrUnknown)
	testkit.Fails(t, codectest.TestFrame("x", nil, silent), satcodec.ErrUnknown)
	for _, c := range []codectest.Checker{{Tolerance: math.NaN()}, {Compare: 9}} {
		testkit.Fails(t, testkit.Err(c.Run(silent)), satcodec.ErrRange)
	}
}

func TestSmallestFrameIsGiven(t *testing.T) {
	report, _ := check(codectest.Checker{Suite: codectest.Suite{Format: "ccsds"}}, func(frame []byte) (codectest.Values, error) {
		if len(frame) > 2 && len(frame) < 6 {
			panic("short")
		}
		values, err := reference("ccsds", nil)(frame)
		if err == nil {
			values["Header.APID"] = codectest.Number(frame[1])
		}
		clear(frame) // which must not reach the report
		return values, err
	})
	testkit.Equal(t, len(report.Faults), 2)
	testkit.Equal(t, len(report.Faults[0].Frame), 3)
	testkit.Equal(t, report.Faults[1].Frame, append(testkit.Hex("0400 0000 000f"), make([]byte, 16)...))
}
