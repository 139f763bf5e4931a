package station

import (
	"bytes"

	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/internal/checksum"
	"github.com/satcodec/satcodec/internal/fault"
)

// A transferStage stands between a source and detection.
type transferStage struct {
	unpacker              unpacker
	hadFrames, hadPackets bool
}

func (o Options) validateTransfer() error {
	switch {
	case o.Transfer.Format == "":
	case o.Form == capture.Packets:
		return layer.Syntax("Transfer", fault.None, "a file of packets", "one of frames")
	case o.Edited:
		return layer.Syntax("Transfer", fault.None, "edited messages", "frames")
	}
	return o.Transfer.Validate()
}

// resizeLinks gives the standard links the size of the transfer frames, which is not sent on air.
func (o *Options) resizeLinks() (err error) {
	for _, resized := range coding.PresetsOfSize(o.Transfer.FrameSize) {
		present, missing := o.links().Lookup(resized.Name)
		if missing != nil || present.MaxSize == resized.MaxSize {
			continue
		}
		o.Links, err = o.links().With(resized)
		if err != nil {
			return err
		}
	}
	return nil
}

// takeTransferFrame goes on with each packet that ends in a frame.
func (s *session) takeTransferFrame(r *Result, stage *transferStage) {
	if !stage.hadFrames && !s.Transfer.FECF && checksum.CCITT(r.Frame) == 0 {
		s.note(r.Place.String() + ": the frame ends in a valid check word, which is taken as data without -fecf")
	}
	stage.hadFrames = true
	if s.Trace.TransferFrame != nil {
		s.Trace.TransferFrame(r)
	}
	for packet, err := range stage.unpacker.Packets(r.Frame) {
		if err != nil {
			s.give(nil, &Error{Place: r.Place, Err: err, Frame: bytes.Clone(r.Frame), Received: r.Received})
			continue
		}
		stage.hadPackets = true
		result := *r
		result.Frame = packet
		if !s.ReuseResult {
			result.Frame = bytes.Clone(packet)
		}
		if s.Undecoded {
			s.takeUndecoded(&result)
		} else {
			s.takeFrame(&result)
		}
	}
}

// endTransfers tells the trace what the frames have left. Most passes end inside a packet, so
// that is a note and no failure.
func (s *session) endTransfers() {
	var counts []ccsds.ChannelCount
	hadPackets := false
	for _, stage := range s.transfers {
		counts = append(counts, stage.unpacker.Counts()...)
		hadPackets = hadPackets || stage.hadPackets
		for _, err := range split(stage.unpacker.Close()) {
			s.note(err.Error())
		}
	}
	if len(counts) == 0 {
		return
	}
	if !hadPackets {
		s.note("the transfer frames held no whole packet")
	}
	if s.Trace.Channels != nil {
		s.Trace.Channels(counts)
	}
}
