package station_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/aos"
	"github.com/satcodec/satcodec/ccsds/coding"
	"github.com/satcodec/satcodec/ccsds/tm"
	"github.com/satcodec/satcodec/internal/test/packing"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
	"github.com/satcodec/satcodec/link"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/station"
)

func ExampleTransfer() {
	pass := strings.NewReader(`2f6300001800002ac001001300010203040501040000119d
2f63020218021213002ac0020000ff07ffc001040000d25a`)

	options := station.Options{Transfer: station.Transfer{Format: tm.Format, FECF: true}, Undecoded: true}
	options.Trace.Channels = func(counts []ccsds.ChannelCount) {
		fmt.Println(counts[0].Channel, "missed", counts[0].Missed)
	}
	for result, err := range options.Read(context.Background(), "pass", pass) {
		if err == nil {
			fmt.Printf("%v %x\n", result.Place, result.Frame)
		}
	}
	// Output:
	// pass:2 002ac0020000ff
	// spacecraft 758 channel 1 missed 1
}

const housekeeping = `meta: {id: standard, endian: be}
seq:
  - {contents: [0x00, 0x2a]}
  - {size: 4}
  - {id: millivolts, type: u2}
  - {size-eos: true}`

func TestARecordingOnACCSDSLinkGivesValues(t *testing.T) {
	folder := testkit.Folder(t, map[string]string{"standard.ksy": housekeeping})
	set := testkit.Must(station.Satellites(nil, testkit.Must(ksy.Load(os.DirFS(folder), "standard.ksy"))))
	var packets [][]byte
	for _, millivolts := range []uint16{7400, 7390, 7380} {
		data := append(binary.BigEndian.AppendUint16(nil, millivolts), make([]byte, 160)...)
		packets = append(packets, testkit.Must(ccsds.Encode(&ccsds.Packet{Header: ccsds.Header{APID: 42}, Data: data})))
	}
	for words := 1; words <= 2; words++ {
		t.Run(fmt.Sprint("interleaving ", words), func(t *testing.T) {
			l := coding.Config{Name: "sent", Basis: coding.Dual, Convolutional: coding.CCSDS, Interleaving: words}.Link()
			transmitter := radio.NewTransmitter(radio.TransmitterConfig{Rate: 48000, Links: testkit.Must(link.NewSet(l))})
			var sound []float32
			for _, frame := range packing.All(&tm.Packer{Codec: tm.Codec{FECF: true, FrameSize: l.MaxSize}}, 0, packets...) {
				sound = testkit.Must(transmitter.Append(sound, l.Signals()[0], frame))
			}
			o := station.Options{Transfer: station.Transfer{Format: tm.Format, FECF: true}}
			o.Decoder.Set = set
			if words > 1 {
				o.Transfer.FrameSize = l.MaxSize
			}
			var values []string
			for r, err := range o.Read(context.Background(), "pass.wav", bytes.NewReader(wavOf(1, sound))) {
				testkit.OK(t, err)
				testkit.Equal(t, r.Link, "ccsds-concatenated")
				values = append(values, fmt.Sprint(testkit.Readings(t, r.Message)["millivolts"].Value))
			}
			testkit.Equal(t, values, []string{"7400", "7390", "7380"})
		})
	}
}

func TestPacketsAreTheCallersToKeep(t *testing.T) {
	packets := slices.Concat(packing.Composed(), packing.Composed())
	frames := packing.All(&aos.Packer{Codec: aos.Codec{OCF: true, FrameSize: 20}, OCF: make([]byte, 4)}, 1, packets...)
	o := station.Options{Transfer: station.Transfer{Format: aos.Format, OCF: true, FrameSize: 20}, Undecoded: true}
	var got [][]byte
	for r, err := range o.Read(context.Background(), "pass", bytes.NewReader(slices.Concat(frames...))) {
		testkit.OK(t, err)
		got = append(got, r.Frame)
	}
	testkit.Equal(t, got, packets)
}

func TestTransferIsValidated(t *testing.T) {
	testkit.Fails(t, station.Options{Transfer: station.Transfer{FECF: true}}.Validate(), satcodec.ErrUnknown, "tm or aos")
	testkit.Fails(t, station.Options{Transfer: station.Transfer{Format: tm.Format, FrameSize: 3}}.Validate(), satcodec.ErrRange, "FrameSize")
	testkit.Fails(t, station.Options{Transfer: station.Transfer{Format: tm.Format}, Edited: true}.Validate(), satcodec.ErrSyntax, "edited")
}
