package station

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/test/testkit"
)

// FuzzObjects checks that a sound object comes back whole, after any text.
func FuzzObjects(f *testing.F) {
	f.Add("[{\"a\":\n", `}{"\`)
	f.Fuzz(func(t *testing.T, before, text string) {
		object := testkit.Must(json.Marshal(map[string]map[string][]byte{"a": {strings.ToValidUTF8(text, ""): nil}}))
		var indented bytes.Buffer
		testkit.OK(t, json.Indent(&indented, object, "", " "))
		var last bytes.Buffer
		// The first line keeps what follows from passing for gzip or UTF-16.
		source := strings.NewReader("{}\n" + before + "\n" + indented.String())
		testkit.OK(t, eachObject(source, func(found []byte, _ int, _ error) {
			last.Reset()
			_ = json.Compact(&last, found) // what came before need not be sound
		}))
		testkit.Equal(t, last.String(), string(object))
	})
}
