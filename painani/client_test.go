package painani_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"net"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/internal/test/simulated"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/painani"
)

func dial(t *testing.T, satellite simulated.Painani, silence time.Duration) *painani.Client {
	conn := testkit.Must(net.Dial("tcp", satellite.Start(t)))
	t.Cleanup(func() { _ = conn.Close() })
	client := painani.NewKISSClient(conn, testkit.Must(ax25.ParseMonitor("N0CALL>CQ:")))
	client.Silence = silence
	return client
}

// samePicture stops the test if a packet that has come is not the file's.
func samePicture(t testkit.T, picture *painani.ImageAssembler, bmp []byte) {
	t.Helper()
	missing := picture.Missing()
	got, err := picture.BMP()
	if err != nil {
		return // nothing can be shown without the header
	}
	want := slices.Collect(slices.Chunk(bmp, 127))
	for index, piece := range slices.Collect(slices.Chunk(got, 127)) {
		if !bytes.Equal(piece, want[index]) && !slices.Contains(missing, index) {
			t.Fatalf("packet %d is %x, want %x", index, piece, want[index])
		}
	}
}

const patient, hasty = 20 * time.Second, 300 * time.Millisecond

// The counts are the data sheet's: 10 or 200 samples at four a frame, and 7 at five a frame.
func TestClientEndsWhenAllRepliesHaveCome(t *testing.T) {
	t.Parallel()
	for command, want := range map[painani.Command]int{
		painani.DisableBeacon{}: 1, painani.GetInstantTelemetry{}: 1, painani.GetIntermediateTelemetry{}: 400,
		painani.GetNavigation{Source: painani.Live}: 3, &painani.GetNavigation{Source: painani.Stored}: 50,
		painani.GetOrbit{}: 3, painani.Contact{}: 1, painani.GetSmallImage{}: 187,
	} {
		t.Run(command.Type(), func(t *testing.T) {
			t.Parallel()
			client := dial(t, simulated.Painani{Repeat: 0.3, Delay: 0.3}, patient)
			heard := 0
			client.Heard = func(satcodec.Message) { heard++ }
			testkit.Equal(t, len(testkit.Must(client.Do(context.Background(), command))), want)
			testkit.Equal(t, heard, want)
		})
	}
}

func TestClientOnAByteStream(t *testing.T) {
	var sent bytes.Buffer
	downlink := slices.Concat([]byte("MX noise"), testkit.Must(painani.Encode(painani.Name{})), testkit.Must(painani.Encode(painani.InstantTelemetry{Images: 3})))
	replies := testkit.Must(painani.NewClient(struct {
		io.Reader
		io.Writer
	}{bytes.NewReader(downlink), &sent}).Do(context.Background(), painani.GetInstantTelemetry{}))
	testkit.Equal(t, sent.Bytes(), testkit.Hex("4d5806019e61"))
	testkit.Equal(t, replies, []satcodec.Message{&painani.InstantTelemetry{Images: 3}})
}

// An answeringBuffer is empty until a command is written to it.
type answeringBuffer struct {
	bytes.Buffer
	commands uint8
}

func (b *answeringBuffer) Write(command []byte) (int, error) {
	b.commands++
	b.Buffer.Write(testkit.Must(painani.Encode(painani.InstantTelemetry{Images: b.commands})))
	return len(command), nil
}

func TestClientOnAStreamThatEndsAfterEachReply(t *testing.T) {
	client := painani.NewClient(new(answeringBuffer))
	for i := range uint8(3) {
		replies := testkit.Must(client.Do(context.Background(), painani.GetInstantTelemetry{}))
		testkit.Equal(t, replies, []satcodec.Message{&painani.InstantTelemetry{Images: i + 1}})
	}
}

func TestClientSaysWhatIsMissing(t *testing.T) {
	t.Parallel()
	answering := func(replies ...satcodec.Message) simulated.Painani {
		return simulated.Painani{Answer: func(satcodec.Message) []satcodec.Message { return replies }}
	}
	for _, c := range []struct {
		satellite simulated.Painani
		command   painani.Command
		kept      int
		want      string
	}{
		{answering(), painani.Contact{}, 0, "Contact: no answer; the link fell silent"},
		{answering(painani.InstantTelemetry{}), painani.GetOrbit{}, 0, "answers another command came: InstantTelemetry"},
		{answering(new(painani.Orbit)), painani.GetOrbit{}, 1, "not the count of samples"},
		{simulated.Painani{HangUpAfter: 30}, painani.GetIntermediateTelemetry{}, 30, "30 of 400 replies came, and 370 are missing; the other end hung up"},
	} {
		replies, err := dial(t, c.satellite, hasty).Do(context.Background(), c.command)
		testkit.Equal(t, len(replies), c.kept)
		testkit.Contains(t, err.Error(), c.want)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	_, err := dial(t, answering(), patient).Do(ctx, painani.Contact{})
	testkit.Is(t, err, context.DeadlineExceeded)
}

func TestDownloadSurvivesLossAndARestart(t *testing.T) {
	t.Parallel()
	path, lossy := filepath.Join(t.TempDir(), "picture"), simulated.Painani{Loss: 0.2, Repeat: 0.05, Delay: 0.1}
	var before, after painani.ImageAssembler
	crash := errors.New("crash")
	err := dial(t, lossy, hasty).Download(context.Background(), painani.GetLargeImage{Image: 4}, &before, func(arrived, total int) error {
		if arrived < total/2 {
			return nil
		}
		return cmp.Or(before.Save(path), crash)
	})
	testkit.Is(t, err, crash)
	testkit.OK(t, after.Load(path))
	testkit.Equal(t, len(after.Missing()), 2851-1425)
	testkit.OK(t, dial(t, lossy, hasty).Download(context.Background(), painani.GetLargeImage{Image: 4}, &after, nil))
	samePicture(t, &after, simulated.Picture(752, 480, 4))
}

func TestDownloadDoesNotMixPictures(t *testing.T) {
	var picture painani.ImageAssembler
	download := func(satellite simulated.Painani, command painani.Command) error {
		return dial(t, satellite, hasty).Download(context.Background(), command, &picture, nil)
	}
	serving := func(seed uint64, skip int) simulated.Painani {
		return simulated.Painani{HangUpAfter: 50, Answer: func(satcodec.Message) []satcodec.Message {
			return slices.Delete(simulated.Packets(simulated.Picture(188, 120, seed)), 1, skip)
		}}
	}
	testkit.Contains(t, download(serving(1, 20), painani.GetSmallImage{Image: 1}).Error(), "50 of 187")
	held := testkit.Must(picture.MarshalBinary())
	testkit.Fails(t, download(serving(2, 1), painani.GetSmallImage{Image: 2}), satcodec.ErrRange, "part of small picture 1", "small picture 2")
	testkit.Fails(t, download(serving(2, 1), painani.GetSmallImage{Image: 1}), satcodec.ErrChecksum, "not all of one picture")
	testkit.Fails(t, download(serving(2, 1), painani.Contact{}), satcodec.ErrRange, "GetLargeImage")
	testkit.Equal(t, testkit.Must(picture.MarshalBinary()), held)
}

// savedV1 is written out from the description of version 1, which every release must read.
func savedV1() []byte {
	file := slices.Concat([]byte("satcodec painani-image 1\n\x02\x07\x00\x09"), bytes.Repeat([]byte{0xAB}, 127))
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func TestSavedPicture(t *testing.T) {
	var a painani.ImageAssembler
	testkit.OK(t, a.UnmarshalBinary(savedV1()))
	testkit.Equal(t, testkit.Must(a.BMP())[9*127], 0xAB)
	for i := range savedV1() {
		damaged := savedV1()
		damaged[i] ^= 1
		testkit.MustRefuse(t, a.UnmarshalBinary(damaged))
		testkit.MustRefuse(t, a.UnmarshalBinary(savedV1()[:i]))
	}
	testkit.Equal(t, testkit.Must(a.MarshalBinary()), savedV1())
	testkit.Is(t, a.Load(filepath.Join(t.TempDir(), "none")), fs.ErrNotExist)
}

func FuzzSavedPicture(f *testing.F) {
	f.Add(savedV1()[:len(savedV1())-4])
	f.Fuzz(func(t *testing.T, file []byte) {
		file = binary.BigEndian.AppendUint32(slices.Clip(file), crc32.ChecksumIEEE(file))
		var a painani.ImageAssembler
		if !testkit.Refused(t, a.UnmarshalBinary(file)) {
			testkit.Equal(t, testkit.Must(a.MarshalBinary()), file)
		}
	})
}
