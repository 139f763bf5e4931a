package aistech

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// A TimePacket has no content but the frame's [Frame.Time].
type TimePacket struct{}

func (*TimePacket) describe() description                                    { return description{name: "TimePacket"} }
func (*TimePacket) decode([]byte)                                            {}
func (*TimePacket) encode(dst []byte) ([]byte, error)                        { return dst, nil }
func (*TimePacket) appendReadings(dst []satcodec.Reading) []satcodec.Reading { return dst }

// An UnknownBeacon is a housekeeping report whose ID is not one of the five.
type UnknownBeacon struct {
	ID   uint16
	Data []byte
}

func (u *UnknownBeacon) describe() description {
	return description{name: "UnknownBeacon", housekeeping: true, id: u.ID, size: len(u.Data)}
}

func (u *UnknownBeacon) decode(b []byte) { u.Data = append(u.Data[:0], b...) }

func (u *UnknownBeacon) encode(dst []byte) ([]byte, error) {
	if obcID <= u.ID && u.ID <= temperaturesID {
		return dst, layer.Unfit("ID", -idSize, "that of a known beacon", "0, or above 5")
	}
	return append(dst, u.Data...), nil
}

func (u *UnknownBeacon) appendReadings(dst []satcodec.Reading) []satcodec.Reading {
	return append(dst, layout.Count("BeaconID", uint64(u.ID)))
}

// An UnknownPacket is a space packet that is neither a housekeeping report nor
// a time packet. Data is all that lies between its primary header and its PEC.
type UnknownPacket struct {
	Data []byte
}

func (u *UnknownPacket) describe() description {
	return description{name: "UnknownPacket", size: len(u.Data)}
}
func (u *UnknownPacket) decode(b []byte)                   { u.Data = append(u.Data[:0], b...) }
func (u *UnknownPacket) encode(dst []byte) ([]byte, error) { return append(dst, u.Data...), nil }

func (*UnknownPacket) appendReadings(dst []satcodec.Reading) []satcodec.Reading { return dst }
