package report_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

const (
	fromN0CALL = "a8989a404040609c6086829898e103f06869"
	fromNode1  = "82f39d0170696e67a7fa26e5" // with a CRC
)

func ExampleSummary() {
	archive := strings.NewReader(`2026-03-14 09:26:10|a8989a404040609c6086829898e103f06869
2026-03-01 18:02:44|a8989a404040609c6086829898e103f06869
2026-03-14 09:27:00|4d5806001770
`)
	var summary report.Summary
	for result, err := range (station.Options{}).Read(context.Background(), "archive", archive) {
		var failure *station.Error
		if errors.As(err, &failure) {
			_ = summary.WriteError(failure)
		} else {
			_ = summary.Write(result)
		}
	}
	_, _ = summary.WriteTo(os.Stdout)
	// Output:
	// sender   frames  decoded  first (UTC)          last (UTC)           decoded as
	// N0CALL   2       0        2026-03-01 18:02:44  2026-03-14 09:26:10  -
	// painani  1       1        2026-03-14 09:27:00  2026-03-14 09:27:00  painani
}

func TestSendersAreNamedByWhatProvesThem(t *testing.T) {
	var summary report.Summary
	for _, frame := range []string{fromN0CALL, fromNode1, "8af39d000102", "ffffffffffff"} {
		testkit.OK(t, summary.WriteError(&station.Error{Frame: testkit.Hex(frame)}))
	}
	testkit.OK(t, summary.WriteError(&station.Error{OfInput: true}))
	for range 2 {
		decoded := result(eps(1), noon)
		decoded.Frame = testkit.Must(decoded.Message.AppendBinary(nil))
		testkit.OK(t, summary.Write(decoded))
	}
	testkit.Equal(t, string(testkit.Must(json.Marshal(summary.Senders()))), `[`+
		`{"sender":"CSP node 1","frames":3,"decoded":2,"satellites":["Aistechsat-2"],"first":"2026-03-14T12:00:00Z","last":"2026-03-14T12:00:00Z"},`+
		`{"sender":"N0CALL","frames":1,"decoded":0},`+
		`{"sender":"perhaps CSP node 5","frames":1,"decoded":0},`+
		`{"sender":"unknown","frames":1,"decoded":0}]`)
}

func TestSendersBeyondTheLimitAreCountedTogether(t *testing.T) {
	var summary report.Summary
	for i := range 10_005 {
		var r station.Result
		r.Envelope.AX25 = &ax25.Frame{Source: testkit.Must(ax25.ParseAddress(fmt.Sprint("N", i)))}
		testkit.OK(t, summary.Write(&r))
	}
	senders := summary.Senders()
	testkit.Equal(t, len(senders), 10_001)
	testkit.Equal(t, senders[0], report.Sender{Name: "others", Frames: 5})
}

func TestThePageListsSendersThatWereNotDecoded(t *testing.T) {
	var page report.Page
	header := testkit.Hex(fromN0CALL)
	copy(header[7:], []byte{'<' << 1, 'B' << 1, '>' << 1, 0x1B << 1, ' ' << 1, ' ' << 1})
	testkit.OK(t, page.WriteError(&station.Error{Err: errors.New("unknown"), Frame: header, Received: noon}))
	testkit.Equal(t, parse(t, &page).texts("td")[:4], []string{"<0x3c>B<0x3e><0x1b>", "1", "0", "2026-03-14 12:00:00"})
}
