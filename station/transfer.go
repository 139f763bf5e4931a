package station

import (
	"iter"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/capture"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/inspect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/transfer"
)

// A Transfer says that frames are CCSDS transfer frames, and what they do not show
// themselves. The zero Transfer says that they are not.
type Transfer struct {
	Format satcodec.Format // [tm.Format] or [aos.Format]
	FECF   bool            // the frames end in a check word
	OCF    bool            // AOS frames have an OCF; a TM frame shows that itself
	// FrameSize, if not 0, is the size of every frame, with its FECF. A binary file is then
	// frames end to end, and the links of [github.com/satcodec/satcodec/ccsds/coding.Presets] have this size.
	FrameSize int
}

// Inspect returns the layers of a frame, without its packets.
func (t Transfer) Inspect(frame []byte) inspect.Layers {
	if t.Format == aos.Format {
		return inspect.AOS(t.aosCodec(), frame)
	}
	return inspect.TM(t.tmCodec(), frame)
}

func (t Transfer) tmCodec() tm.Codec { return tm.Codec{FECF: t.FECF, FrameSize: t.FrameSize} }

func (t Transfer) aosCodec() aos.Codec {
	return aos.Codec{FECF: t.FECF, OCF: t.OCF, FrameSize: t.FrameSize}
}

// Validate returns an error if the format is unknown, or no frame could have the size.
func (t Transfer) Validate() error {
	if t == (Transfer{}) {
		return nil
	}
	if t.Format != tm.Format && t.Format != aos.Format {
		return layer.New(satcodec.ErrUnknown, "Transfer.Format", fault.None, fault.Quote(t.Format), "tm or aos")
	}
	const smallest = tm.HeaderSize + 1
	if t.FrameSize != 0 && (t.FrameSize < smallest || t.FrameSize > capture.MaxFrame) {
		return layer.Range("Transfer.FrameSize", fault.None, int64(t.FrameSize), smallest, capture.MaxFrame)
	}
	return nil
}

// An unpacker takes frames as bytes, and gives the packets in them. It is ready for use
// once its Transfer is set. With the zero Transfer, each frame is its own packet.
type unpacker struct {
	Transfer Transfer

	tm       tm.Unpacker
	tmFrame  tm.Frame
	aos      aos.Unpacker
	aosFrame aos.Frame
}

// Packets takes the next frame, and yields the packets that end in it, as [tm.Unpacker.Packets]
// does. Each is valid until the next step of the loop. A bad frame yields its error.
func (u *unpacker) Packets(frame []byte) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		err := u.decode(frame)
		switch {
		case err != nil:
			yield(nil, err)
		case u.Transfer.Format == tm.Format:
			u.tm.Packets(&u.tmFrame)(yield)
		case u.Transfer.Format == aos.Format:
			u.aos.Packets(&u.aosFrame)(yield)
		default:
			yield(frame, nil)
		}
	}
}

func (u *unpacker) decode(frame []byte) error {
	// A whole file of frames must not pass for one.
	if u.Transfer.Format != "" && u.Transfer.FrameSize == 0 && len(frame) > transfer.MaxFrameSize {
		want := "at most " + strconv.Itoa(transfer.MaxFrameSize) + "; a file of frames end to end needs their size to be given"
		return fault.Layer(u.Transfer.Format).Length("Frame", 0, len(frame), want)
	}
	switch u.Transfer.Format {
	case tm.Format:
		return u.Transfer.tmCodec().Unmarshal(frame, &u.tmFrame)
	case aos.Format:
		return u.Transfer.aosCodec().Unmarshal(frame, &u.aosFrame)
	}
	return u.Transfer.Validate()
}

// Counts returns how many frames each virtual channel has had and missed.
func (u *unpacker) Counts() []ccsds.ChannelCount {
	if u.Transfer.Format == aos.Format {
		return u.aos.Counts()
	}
	return u.tm.Counts()
}

// Close ends the stream, and reports the packets that are unfinished, as [tm.Unpacker.Close] does.
func (u *unpacker) Close() error {
	if u.Transfer.Format == aos.Format {
		return u.aos.Close()
	}
	return u.tm.Close()
}
