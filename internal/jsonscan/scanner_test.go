package jsonscan

import (
	"encoding/json"
	"testing"
)

// FuzzSkip holds the scanner against encoding/json.
func FuzzSkip(f *testing.F) {
	for _, seed := range []string{`{"a":[1,-0.5e+3,true,null,"\u00e9\""],"b":{}}`, `[01]`, `{"a" 1}`, `"\x"`, `[1,]`, `1.`, "\"\n\"", "{} x", "\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s := New(data)
		_, err := s.Skip()
		valid := err == nil && s.End() == nil
		if len(data) < maxDepth && valid != json.Valid(data) {
			t.Fatalf("%q: valid is %v, but encoding/json disagrees", data, valid)
		}
	})
}
