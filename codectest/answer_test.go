package codectest

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// FuzzAnswer checks that the numbers of an answer survive being written and read again.
func FuzzAnswer(f *testing.F) {
	f.Add([]byte(`{"a":[1,NaN,{"b":"x \" Infinity"}],"c":true,"error":false}`))
	f.Add([]byte(`{"readings":[{"name":"A","sample":2,"value":1.5},{"name":"B","text":"x"}]}`))
	f.Add([]byte(`{"error":{"code":1}}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		if json.Valid(line) {
			testkit.Equal(t, quoteNonFinite(line), line)
		}
		numbers := map[string]float64{}
		for name, v := range parseAnswer(line, RawOrCalibrated, false).values {
			if v.isNumber && !math.IsNaN(v.number) && !math.IsInf(v.number, 0) && name != "error" && len(name) < 1000 {
				numbers[name] = v.number
			}
		}
		again := parseAnswer(testkit.Must(json.Marshal(numbers)), RawOrCalibrated, false).values
		for name, n := range numbers {
			testkit.Equal(t, again[name].number, n)
		}
	})
}
