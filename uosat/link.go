package uosat

import (
	"github.com/satcodec/satcodec/ax25/hdlc"
	"github.com/satcodec/satcodec/internal/soft"
)

// DecodeLink returns the packets in a recording of G3RUH-scrambled HDLC symbols.
// It returns those that decode even with an error, which joins the errors of the
// others and of one that the recording ends in. For a live stream, or for
// positions and corrections, use [hdlc.Deframer].
func DecodeLink(symbols []float32) ([]*Packet, error) {
	return soft.DecodeMessages(&hdlc.Deframer{G3RUH: true}, symbols, DecodeAX25)
}

// EncodeLink returns the channel symbols of packets, as +1 and -1.
func EncodeLink(packets ...*Packet) ([]float32, error) {
	return soft.EncodeMessages(packets, EncodeAX25, hdlc.EncodeG3RUH)
}
