package origami_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/origami"
)

const (
	groups = "5A 00 0120 12 34 022A 0355 02FE 03 56 00 0032 0000 44 46 7E 07"
	line   = "JS1YAX ORIGAMI " + groups
)

func ExampleDecodeText() {
	beacon, _ := origami.DecodeText("js1yax origami 5a 00 0120 12 34 022a 0355 02fe 03 56 00 0032 0000 44 46 7e 07")
	fmt.Println(beacon.Mode, beacon.Battery1.Volts(), "V")
	// Output: nominal 7.67844 V
}

func ExampleDecoder_partial() {
	beacon, _ := origami.Decoder{Partial: true}.DecodeText("JS1YAX ORIGAMI 5A 00 01?0 12 34 022A 03")
	fmt.Println(beacon.Has(origami.BatteryTemperatureGroup), beacon.Has(origami.Battery1Group))
	fmt.Println(origami.EncodeText(beacon))
	// Output:
	// false true
	// JS1YAX ORIGAMI 5A 00 ???? 12 34 022A ???? ???? ?? ?? ?? ???? ???? ?? ?? ?? ?? <nil>
}

func TestCheckLine(t *testing.T) {
	b := testkit.Must(origami.Decode(testkit.Hex(groups)))
	readings := testkit.Readings(t, b)
	for name, want := range map[string]float64{"BatteryTemperature": 19.912, "TXTemperature": 21.353, "RXTemperature": 20.570} {
		testkit.Near(t, readings[name].Value, want, 0.0005)
	}
	testkit.Contains(t, strings.Join(testkit.Lines(b), "|"), "Mode 5 nominal|SEP 2 on|RBF 2 on|Errors 0 normal|",
		"RXCommandID 18|TXCommandID 52|Battery1 7.67844 V|Bus5V 5.002845 V|Bus3V3 3.302226 V|Battery2 6.912 V|OBCCommandID 86|"+
			"OBCStatus 0 normal|BatteryCurrent 0.26185 A|", "|Selected1 126 finished cutting|Selected2 7 subpower off")
	testkit.Equal(t, fmt.Sprint(b.SEP, b.OBCStatus, b.Selected1, b.Selected2, origami.Mode(0)), "on normal finished cutting subpower off Mode(0)")
	testkit.Equal(t, testkit.Must(origami.EncodeText(b)), line)
	testkit.RoundTrips(t, b, testkit.Hex(groups))
	testkit.Quantities(t, b)
}

func TestSavingModeAndFaults(t *testing.T) {
	b := testkit.Must(origami.DecodeText("66 33 0000 12 34 022A 0355 02FE 03 56 F3 0032 8001 FF 46 10 3F"))
	testkit.Contains(t, strings.Join(testkit.Lines(b), "|"), "Mode 6 saving|SEP 1 off|RBF 2 on|Errors 51 battery voltage read, previous mode read|",
		"BatteryTemperature raw 0|", "Bus5V 5.50185 V|Bus3V3 3.302226 V (stale)|", "EEPROM", "Faults.MastMotor.Voltage 1 error",
		"MastMotor.Current 0 normal", "AntennaCutter.Current 1 error", "TXTemperature raw 255 (stale)", "°C (stale)|Selected1 16 still cutting|")
	testkit.Equal(t, fmt.Sprint(origami.ErrorStatus(0x55), "|", origami.ErrorStatus(0xCC)), "abnormal termination|threshold read, mode switch")
	testkit.OK(t, b.SetBus5VVolts(5.16))
	testkit.Equal(t, fmt.Sprint(b.Bus5VVolts())+fmt.Sprint(" ", b.Bus5V), "5.16 true 800")
	b.Mode = origami.Survival
	testkit.Equal(t, fmt.Sprint(b.Bus5VVolts()), "0 false")
	if r := testkit.Readings(t, b)["Bus5V"]; r.HasValue() {
		t.Fatalf("Bus5V is %v in survival mode, want no value", r.Value)
	}
	testkit.Fails(t, b.SetBus5VVolts(5), satcodec.ErrRange, "Mode")
}

func TestWideLayout(t *testing.T) {
	text := strings.Replace(groups, " 03 ", " 0340 ", 1)
	b := testkit.Must(origami.DecodeText(text))
	testkit.Equal(t, [2]float64{b.Battery2Volts(), testkit.Readings(t, b)["Battery2"].Value}, [2]float64{7.488, 7.488})
	testkit.Equal(t, b.OBCCommandID, 0x56)
	testkit.RoundTrips(t, b, testkit.Hex(text))
	joined := "ORIGAMI " + strings.ReplaceAll(text, " ", "")
	testkit.Equal(t, testkit.Must(origami.Decoder{Wide: true}.DecodeText(joined)), b)
	testkit.Fails(t, testkit.Err(origami.Decoder{Partial: true}.DecodeText(joined)), satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(origami.Decode(testkit.Hex(text))), satcodec.ErrLength, "want 23")
}

func wrap(s string, width int) string {
	var lines []string
	for piece := range slices.Chunk([]byte(s), width) {
		lines = append(lines, string(piece))
	}
	return strings.Join(lines, "\r\n")
}

func scan(t testkit.T, d origami.Decoder, text string) ([]*origami.Beacon, []error) {
	return testkit.Drain(t, d.NewScanner(strings.NewReader(text)).Next)
}

func TestTextForms(t *testing.T) {
	want := testkit.Must(origami.Decode(testkit.Hex(groups)))
	joined := strings.ReplaceAll(groups, " ", "")
	for _, text := range []string{
		line, groups, joined, strings.ToLower(line), "ORIGAMI " + joined, "JS1YAX " + groups, "JS1YAXORIGAMI" + joined,
		"JS?YAX ORI*AMI " + groups, wrap(line, 20), wrap(line, 31), wrap(joined, 16), "JS1YAX ORIGAMI\n" + wrap(joined, 7),
		strings.ReplaceAll(line, " ", "\n"), strings.ReplaceAll(groups, " ", ", "), "JS1YAX ORIGAMI " + joined[:42] + " " + joined[42:],
		fmt.Sprintf("% x", testkit.Hex(groups)), "ORIGAMI " + strings.ReplaceAll(wrap(joined, 5), "\r\n", " "),
		"2019-01-20 12:00 CQ CQ DE " + line + " 73 DE N0CALL K", "599 73 " + groups + " 73", "heard: " + joined + ". tnx", "73 " + joined + " 73",
	} {
		for _, separator := range []string{"\n", " QRZ "} {
			beacons, errs := scan(t, origami.Decoder{}, strings.Repeat(text+separator, 3))
			if len(errs) != 0 || len(beacons) != 3 {
				t.Fatalf("%q: %d beacons, errors %v", text+separator, len(beacons), errs)
			}
			testkit.Equal(t, beacons, []*origami.Beacon{want, want, want})
		}
	}
	for _, text := range []string{line + " ", groups + " ", joined + " ", "JS1YAXORIGAMI" + joined} {
		beacons, _ := scan(t, origami.Decoder{}, strings.Repeat(text, 300))
		testkit.Equal(t, len(beacons), 300)
	}
	beacons, _ := scan(t, origami.Decoder{}, joined+joined)
	testkit.Equal(t, len(beacons), 2)
}

func TestPartialText(t *testing.T) {
	for text, want := range map[string]string{
		"5A 00 0120 12 3":                               "5A 00 0120 12",
		"5A 00 0120 12 34 02":                           "5A 00 0120 12 34",
		"5A 00 0120 12 DE":                              "5A 00 0120 12",
		"5A 00 0120 DE":                                 "5A 00", // 0120 may be the time
		"5A0001201234022A03":                            "5A 00 0120 12 34 022A",
		"5A 00 01 20 12 34 02":                          "5A 00 0120 12 34",
		"5A 00 012 12 34":                               "5A 00",
		"5A 00 0120 34 022A 0355":                       "5A 00 0120",
		strings.Replace(groups, "022A", "0_2A", 1):      strings.Replace(groups, "022A ", "", 1),
		strings.Replace(groups, "022A", "02A", 1):       strings.Replace(groups, "022A ", "", 1),
		strings.Replace(groups, "0000 ", "", 1) + " 73": "5A 00 0120 12 34 022A 0355 02FE 03 56", // a fade may have joined two zeros
	} {
		beacons, errs := scan(t, origami.Decoder{Partial: true}, "JS1YAX ORIGAMI "+text+" "+line)
		testkit.Equal(t, [2]int{len(beacons), len(errs)}, [2]int{2, 0})
		copied := testkit.Must(origami.EncodeText(beacons[0]))
		testkit.Equal(t, strings.Join(strings.Fields(strings.ReplaceAll(copied, "?", ""))[2:], " "), want)
		testkit.Fails(t, testkit.Err(origami.Encode(beacons[0])), satcodec.ErrRange, "Absent")
		testkit.Contains(t, strings.Join(testkit.Lines(beacons[0]), "|"), " absent")

		beacons, errs = scan(t, origami.Decoder{}, "JS1YAX ORIGAMI "+text+" "+line)
		testkit.Equal(t, [2]int{len(beacons), len(errs)}, [2]int{1, 1})
	}
}

// Whichever character is lost or doubled, or space lost or added, no field may
// come out with another value than was sent.
func TestOneSlipNeverShiftsAField(t *testing.T) {
	const sent = "5A C3 0120 12 34 022A 0355 02FE 03 56 F2 0032 8001 44 46 7E 07"
	want := strings.Fields(sent)
	for _, form := range []string{sent, strings.ReplaceAll(sent, " ", "")} {
		for i := range len(form) {
			for _, slipped := range []string{form[:i] + form[i+1:], form[:i+1] + form[i:], form[:i] + " " + form[i:], form[:i]} {
				beacons, _ := scan(t, origami.Decoder{Partial: true}, "JS1YAX ORIGAMI "+slipped)
				for _, b := range beacons {
					for j, group := range strings.Fields(testkit.Must(origami.EncodeText(b)))[2:] {
						if group != want[j] && group[0] != '?' {
							t.Fatalf("%q gave %s as group %d", slipped, group, j)
						}
					}
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	testkit.Fails(t, testkit.Err(origami.DecodeText("CQ DE 73 "+strings.Repeat("A", 50000))), satcodec.ErrSyntax, "no beacon")
	testkit.Fails(t, testkit.Err(origami.DecodeText(line+"\n"+line)), satcodec.ErrLength, "second")
	testkit.Fails(t, testkit.Err(origami.DecodeText(line[:30])), satcodec.ErrLength, "TXCommandID at offset 15")
	testkit.Fails(t, testkit.Err(origami.DecodeText(strings.Replace(line, "44", "4*", 1))), satcodec.ErrSyntax, "TXTemperature")
	for _, b := range []*origami.Beacon{nil, {Mode: 16}, {SEP: 4}, {RBF: 4}, {Battery2Low: 1}, {Absent: 1 << 17}, {Absent: origami.ModeGroup, SEP: 1}} {
		testkit.Fails(t, testkit.Err(origami.EncodeText(b)), satcodec.ErrRange)
	}
	s := origami.NewScanner(strings.NewReader("\n\n" + line))
	testkit.Must(s.Next())
	testkit.Equal(t, s.Line(), 3)
}

func checkBytes(t testkit.T, data []byte) {
	if b, err := (origami.Decoder{Wide: len(data) > 23}).Decode(data); !testkit.Refused(t, err) {
		testkit.RoundTrips(t, b, data)
		testkit.Equal(t, testkit.Must(origami.DecodeText(testkit.Must(origami.EncodeText(b)))), b)
	}
}

func TestLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) { checkBytes(t, testkit.Bytes(t, 23, 24)) })
}

func TestNoAllocations(t *testing.T) {
	b, data := origami.Messages()[0].(*origami.Beacon), testkit.Hex(groups)
	testkit.Equal(t, testkit.Must(b.MarshalBinary())[0], 0x5A)
	testkit.NoAllocs(t, func() {
		testkit.OK(t, b.UnmarshalBinary(data))
		data = testkit.Must(b.AppendBinary(data[:0]))
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(testkit.Hex(groups))
	f.Fuzz(func(t *testing.T, data []byte) { checkBytes(t, data) })
}

func FuzzScanner(f *testing.F) {
	f.Add(line + "\n" + line[:40] + " de " + strings.ReplaceAll(line, " ", ""))
	f.Fuzz(func(t *testing.T, text string) {
		d := origami.Decoder{Partial: true}
		beacons, _ := scan(t, d, text)
		for _, b := range beacons {
			testkit.Equal(t, testkit.Must(d.DecodeText(testkit.Must(origami.EncodeText(b)))), b)
		}
	})
}

func BenchmarkFrame(b *testing.B) {
	beacon, data := origami.NewBeacon(), testkit.Hex(groups)
	b.ReportAllocs()
	for range b.N {
		_ = beacon.UnmarshalBinary(data)
		data, _ = beacon.AppendBinary(data[:0])
	}
}
