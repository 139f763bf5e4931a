package testkit

import (
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
)

// Facts holds fields against sections of testdata/datasheet.txt, which has a row for each
// numeric field in order:
//
//	name | type | unit | equation | states
//
// Each word of the name must occur in the field's name or alias, and each word of a state
// in its text. An equation is a polynomial's coefficients from the highest down, or "points"
// and pairs of COUNT:VALUE, or "thermistor" and its full scale, or "raw" for none. Of several
// samples, the first is checked.
func Facts(t *testing.T, fields []satcodec.Field, sections ...string) {
	t.Helper()
	fields = slices.DeleteFunc(slices.Clone(fields), func(f satcodec.Field) bool {
		return f.Spare || f.Sample > 1 || f.Encoding == satcodec.Opaque || f.Encoding == satcodec.Characters
	})
	var rows []string
	for _, name := range sections {
		_, section, _ := strings.Cut(strings.ReplaceAll(string(Must(os.ReadFile("testdata/datasheet.txt"))), "\r", ""), "["+name+"]\n")
		section, _, _ = strings.Cut(section, "\n\n")
		rows = append(rows, strings.Split(strings.TrimSpace(section), "\n")...)
	}
	Equal(t, len(fields), len(rows))
	for i, row := range rows {
		cells := strings.Split(row+"||||", "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		f := &fields[i]
		t.Run(f.Name, func(t *testing.T) {
			containsWords(t, f.Name+" "+f.Alias, cells[0])
			letter := map[satcodec.Encoding]string{satcodec.Unsigned: "u", satcodec.Signed: "i", satcodec.Float: "f"}[f.Encoding]
			Equal(t, [2]string{letter + strconv.Itoa(f.Bits), string(f.Unit)}, [2]string(cells[1:3]))
			checkEquation(t, f, strings.Fields(cells[3]))
			checkStates(t, f, cells[4])
		})
	}
}

func containsWords(t T, text, words string) {
	t.Helper()
	Contains(t, strings.ToLower(text), strings.Fields(strings.ToLower(words))...)
}

func checkStates(t T, f *satcodec.Field, list string) {
	states := strings.FieldsFunc(list, func(r rune) bool { return r == ';' })
	Equal(t, len(f.States), len(states))
	for _, state := range states {
		code, words, _ := strings.Cut(strings.TrimSpace(state), "=")
		text := f.Reading(Must(strconv.ParseUint(code, 0, 64))).Text
		if containsWords(t, text, words); f.Bits == 1 {
			Equal(t, strings.ToLower(text), strings.ToLower(words))
		}
	}
}

func checkEquation(t T, f *satcodec.Field, terms []string) {
	number := func(s string) float64 { return Must(strconv.ParseFloat(s, 64)) }
	rounding := 0.0
	expect := func(count, want float64) {
		Near(t, f.Reading(uint64(count)).Value, want, 1e-9*max(1, math.Abs(want))+rounding)
	}
	switch {
	case len(terms) == 0:
		if f.Equation != nil || f.Uncalibrated {
			t.Fatalf("%s has the equation %v and Uncalibrated %v, want a plain count", f.Name, f.Equation, f.Uncalibrated)
		}
	case terms[0] == "raw":
		if r := f.Reading(1); r.HasValue() {
			t.Fatalf("%s gives a count of 1 the value %v, want none", f.Name, r.Value)
		}
	case terms[0] == "thermistor":
		rounding = 1e-6 // a logarithm is given to six decimals
		for _, x := range []float64{1, 60, 254} {
			resistance := 330 * x / (number(terms[1]) - x)
			expect(x, 1/(math.Log(resistance/100)/4390+1/298.15)-273.15)
		}
	case terms[0] == "points":
		var lastX, lastY float64
		for i, point := range terms[1:] {
			count, value, _ := strings.Cut(point, ":")
			x, y := number(count), number(value)
			if i == 0 {
				lastY = y // the ends hold their values
			}
			for between := lastX; between <= x; between++ {
				expect(between, lastY+(y-lastY)*(between-lastX)/(x-lastX))
			}
			lastX, lastY = x, y
		}
		expect(255, lastY)
	default:
		for _, x := range []float64{0, 1, 127} {
			want := 0.0
			for _, coefficient := range terms {
				want = want*x + number(coefficient)
			}
			expect(x, want)
		}
	}
}
