package hdlc_test

import (
	"testing"

	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/link/linktest"
)

func TestLinks(t *testing.T) {
	linktest.Run(t, hdlc.Link())
	linktest.Run(t, hdlc.G3RUHLink())
}
