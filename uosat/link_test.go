package uosat_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/uosat"
)

func TestLink(t *testing.T) {
	sent := uosat.Messages()[0].(*uosat.Packet)
	symbols := testkit.Must(uosat.EncodeLink(sent, sent, sent))
	got, err := uosat.DecodeLink(symbols[:len(symbols)-200])
	testkit.Equal(t, got, []*uosat.Packet{sent, sent})
	testkit.Fails(t, err, satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(uosat.EncodeLink(sent, nil)), satcodec.ErrRange)
}
