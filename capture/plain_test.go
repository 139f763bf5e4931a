package capture_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestUTF16WithNoMarkIsRefused(t *testing.T) {
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		for _, text := range []string{"4D5806001770", textForms()["export"].file, "受信 30 June\n" + textForms()["xxd"].file} {
			for _, form := range []capture.Form{"", capture.Hex} {
				t.Run(fmt.Sprintf("%v/%.12s/%s", order, text, form), func(t *testing.T) {
					r := capture.NewReader(bytes.NewReader(wide(order, text)))
					r.Form = form
					testkit.Fails(t, testkit.Err(r.Next()), satcodec.ErrSyntax, "UTF-16 with no byte-order mark", "UTF-8")
				})
			}
		}
	}
}

func TestARawFrameMayStartLikeAMark(t *testing.T) {
	frame := testkit.Hex("fffe 0000 0100 0200 1234 0000 0000 0300")
	readsAs(t, frame, []capture.Record{{Data: frame}})
}

func TestMarkedTextGoesOnAfterDeadlines(t *testing.T) {
	r := capture.NewReader(testkit.Stalling(wide(binary.LittleEndian, "\uFEFF"+textForms()["export"].file)))
	for _, want := range records(true) {
		testkit.Equal(t, *testkit.Must(testkit.Patiently(r.Next)), want)
	}
}
