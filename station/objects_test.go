package station

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestADamagedObjectCostsNoOther(t *testing.T) {
	for name, c := range map[string]struct {
		file  string
		lines []int // on which something starts
		last  string
	}{
		"one line":      {`[{"a":"}"},{"b":[{}]}]`, []int{1, 1}, `{"b":[{}]}`},
		"a lost quote":  {"[\n {\n  \"a: [\n   12,\n   {}\n  ]\n },\n {\"b\":2}\n]\n", []int{2, 8}, `{"b":2}`},
		"a lost colon":  {"[{\n \"a\" 1,\n \"c\": 2\n}, {\n\"b\":2}]\n", []int{1, 4}, `{"b":2}`},
		"a lost brace":  {"{\"a\":{}\n{\"b\":2}\n", []int{1, 2}, `{"b":2}`},
		"hex follows":   {"{\"a\n# a remark\n4d58\n", []int{1, 3}, "4d58"},
		"no indent":     {"{\n\"a\" 1,\n\"c\": 2\n}\n4d58\n", []int{1, 5}, "4d58"},
		"a remark ends": {"{} // {}\n", []int{1}, "{}"},
	} {
		t.Run(name, func(t *testing.T) {
			var lines []int
			var last string
			testkit.OK(t, eachObject(strings.NewReader(c.file), func(object []byte, line int, err error) {
				testkit.OK(t, err)
				lines, last = append(lines, line), string(object)
			}))
			testkit.Equal(t, lines, c.lines)
			testkit.Equal(t, last, c.last)
		})
	}
}
