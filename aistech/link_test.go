package aistech_test

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func TestLink(t *testing.T) {
	sent := aistech.Messages()[1].(*aistech.Frame)
	symbols := testkit.Must(aistech.EncodeLink(sent, sent, sent))
	got, err := aistech.DecodeLink(symbols[:len(symbols)-200])
	testkit.Equal(t, got, []*aistech.Frame{sent, sent})
	testkit.Fails(t, err, satcodec.ErrLength)
	testkit.Fails(t, testkit.Err(aistech.EncodeLink(sent, nil)), satcodec.ErrRange)
}
