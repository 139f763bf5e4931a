package detect_test

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/test/stranger"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleNewSet() {
	set, err := detect.NewSet(stranger.Satellite(), aistech.Satellite())
	if err != nil {
		log.Fatal(err)
	}
	frame, _ := stranger.Log{Line: satcodec.Text("hello")}.MarshalBinary()
	result, _ := detect.Decoder{Set: set}.Decode(frame)
	fmt.Println(result.Message.Format(), result.Message.Type())
	// Output: stranger Log
}

func TestDefinitionsAreChecked(t *testing.T) {
	testkit.Must(detect.NewSet(detect.Builtin()...))
	testkit.Fails(t, testkit.Err(detect.NewSet(aistech.Satellite(), aistech.Satellite())), satcodec.ErrSyntax, `two called "aistech"`)
	s := aistech.Satellite()
	s.Seal = nil
	testkit.Fails(t, testkit.Err(detect.NewSet(s)), satcodec.ErrSyntax, `"aistech": Seal`)
}

// plain has no JSON methods, and a format that needs escapes.
type plain struct {
	satcodec.Message `json:"-"`
	Level            float64
}

func (plain) Format() satcodec.Format { return `a"b` }

func TestMessagesWrittenByHand(t *testing.T) {
	d := detect.Decoder{Set: testkit.Must(detect.NewSet(stranger.ByHand()))}
	r := testkit.Must(d.Decode(testkit.Hex("4e 3ff8000000000000")))
	r.Signal, r.Offset = "fsk 1200 ax100", 1500*time.Millisecond
	line := testkit.Must(r.MarshalJSON())
	testkit.Equal(t, string(line), `{"satellite":"by-hand","type":"Note","hex":"4e3ff8000000000000","signal":"fsk 1200 ax100","offset":1.5,`+
		`"message":[1.5],"readings":[{"name":"Level","raw":1.5,"value":1.5}]}`)
	testkit.Equal(t, testkit.Must(d.DecodeJSON(line)), r)
	testkit.Fails(t, testkit.Err(d.DecodeJSON(bytes.Replace(line, []byte("[1.5]"), []byte("{}"), 1))), satcodec.ErrSyntax, "a Note")
	testkit.Fails(t, testkit.Err(detect.Result{Message: &stranger.Note{Level: math.NaN()}}.MarshalJSON()), satcodec.ErrRange, "NaN")

	line = testkit.Must(detect.Result{Message: plain{r.Message, 2.5}}.MarshalJSON())
	testkit.Contains(t, string(line), `"satellite":"a\"b"`, `"message":{"Level":2.5}`)
}
