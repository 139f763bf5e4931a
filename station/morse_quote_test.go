package station

import (
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestQuotingMorseCode(t *testing.T) {
	long := strings.Repeat("A", 150)
	for name, c := range map[string]struct {
		phrases []string
		want    string
	}{
		"nothing":         {nil, ""},
		"phrases":         {[]string{"CQ CQ", "DE N0C?LL"}, `"CQ CQ DE N0C?LL"`},
		"mostly in doubt": {[]string{"S?? H?"}, ""},
		"speech":          {[]string{"TAT T E", "T EET EN EA"}, ""},
		"escaped":         {[]string{"A\"\x1b"}, `"A\"\x1b"`},
		"too long":        {[]string{long, long, long}, `"` + long + " " + long[:49] + `"…`},
	} {
		t.Run(name, func(t *testing.T) {
			var m morseReader
			for _, phrase := range c.phrases {
				m.remember([]byte(phrase))
			}
			testkit.Equal(t, m.quote(), c.want)
		})
	}
}
