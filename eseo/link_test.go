package eseo_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestLink(t *testing.T) {
	sent := eseo.Messages()[1].(*eseo.Frame)
	symbols := testkit.Must(eseo.EncodeLink(sent, sent, sent))
	got, err := eseo.DecodeLink(symbols[:len(symbols)-200])
	testkit.Equal(t, got, []*eseo.Frame{sent, sent})
	testkit.Fails(t, err, satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(eseo.EncodeLink(sent, nil)), satcodec.ErrRange)
}
