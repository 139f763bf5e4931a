package csp_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func ExampleRequest() {
	request, _ := csp.Request{Service: csp.Uptime}.Packet(10, 1)
	frame, _ := csp.Encode(request)
	fmt.Printf("%x\n", frame)

	answer, _ := csp.Decode([]byte{0x82, 0xA8, 0x06, 0x00, 0, 0, 0x0E, 0x10})
	fmt.Println(csp.DecodeReply(request, answer))
	// Output:
	// 9411a000
	// up for 1h0m0s <nil>
}

// The packets are those that libcsp makes of the data "ping".
func TestPacketsOfLibcsp(t *testing.T) {
	key := []byte("secret")
	for packet, codec := range map[string]csp.Codec{
		"82f39d0070696e67a7fa26e5":                 {KISS: true},
		"82f39d0170696e67a7fa26e58e06253d":         {KISS: true},
		"82f39d0970696e67c2b81178cb4b4ccc8b303aca": {KISS: true, Key: key},
		"82f39d0870696e676d20e083":                 {Key: key, HMACCoverage: csp.CoverHeaderAndData},
		"82f39d0170696e67a7fa26e5":                 {Coverage: csp.CoverEither},
	} {
		b := testkit.Hex(packet)
		p := testkit.Must(codec.Decode(b))
		testkit.Equal(t, string(p.Data), "ping")
		testkit.Equal(t, testkit.Must(codec.Append(nil, p)), b)
		b[5] ^= 1
		testkit.Fails(t, testkit.Err(codec.Decode(b)), satcodec.ErrChecksum)
	}
	either := csp.Codec{Coverage: csp.CoverEither, HMACCoverage: csp.CoverEither}
	testkit.Must(either.Decode(testkit.Hex("82f39d0170696e678ac61a7a")))
	either.Key = key
	testkit.Must(either.Decode(testkit.Hex("82f39d0870696e676d20e083")))
	testkit.Must(either.Decode(testkit.Hex("82f39d0870696e67c2b81178")))
}

func TestEncryptedPacketsAreKeptUnverified(t *testing.T) {
	b := testkit.Hex("82f39d05fec8d51db0611635327b23c6")
	p := testkit.Must(csp.Decode(b))
	testkit.Equal(t, p.Data, b[4:])
	testkit.Equal(t, testkit.Must(csp.Encode(p)), b)
	// A damaged flag must not turn off a check that the caller requires.
	testkit.Fails(t, testkit.Err(csp.Codec{CRC: csp.Required}.Decode(b)), satcodec.ErrChecksum, "XTEA")
}

func TestTrailers(t *testing.T) {
	data := testkit.Hex("6869 00000010 00000100 0c 0102 0304")
	rest, rdp, err := csp.CutRDP(data)
	testkit.OK(t, err)
	testkit.Equal(t, rdp, csp.RDPTrailer{Flags: csp.SYN | csp.ACK, Sequence: 0x102, Acknowledgement: 0x304})
	testkit.Equal(t, fmt.Sprint(rdp.Flags, csp.RDPFlags(1), csp.RDPFlags(2)), "ACK|SYN RST EAK")
	payload, fragment, err := csp.CutFragment(rest)
	testkit.OK(t, err)
	testkit.Equal(t, fragment, csp.FragmentTrailer{Offset: 16, Total: 256})
	testkit.Equal(t, rdp.Append(fragment.Append(bytes.Clone(payload))), data)
	_, _, err = csp.CutRDP(payload)
	testkit.Fails(t, err, satcodec.ErrLength, "RDP")
	_, _, err = csp.CutFragment(payload)
	testkit.Fails(t, err, satcodec.ErrLength, "Fragment")
}

func TestServices(t *testing.T) {
	for _, c := range []struct {
		service               csp.Service
		port                  uint8
		request, reply, words string
	}{
		{csp.Ping, 1, "6869", "6869", "echo of 2 bytes"}, {csp.FreeMemory, 3, "", "00000102", "258 bytes free"},
		{csp.FreeBuffers, 5, "", "00000102", "258 buffers free"}, {csp.Uptime, 6, "", "00000102", "up for 4m18s"},
	} {
		asked := csp.Request{Service: c.service, Echo: testkit.Hex(c.request)}
		request := testkit.Must(asked.Packet(10, 1))
		testkit.Equal(t, request.Header.DestinationPort, c.port)
		testkit.Equal(t, testkit.Must(csp.DecodeRequest(request)), asked)
		answer := &csp.Packet{Header: csp.Header{Priority: 2, Source: 1, SourcePort: c.port, Destination: 10, DestinationPort: 32}, Data: testkit.Hex(c.reply)}
		reply := testkit.Must(csp.DecodeReply(request, answer))
		testkit.Equal(t, reply.String(), c.words)
		testkit.Equal(t, testkit.Must(reply.Packet(request)), answer)
		testkit.Fails(t, testkit.Err(csp.DecodeReply(request, request)), satcodec.ErrUnknown, "from node 10")
		answer.Data = answer.Data[1:]
		testkit.MustRefuse(t, testkit.Err(csp.DecodeReply(request, answer)))
	}
	reboot := testkit.Must(csp.Request{Service: csp.Reboot}.Packet(10, 1))
	testkit.Equal(t, testkit.Must(csp.Encode(reboot)), testkit.Hex("94112000 80078007"))
	testkit.Fails(t, testkit.Err(csp.Reply{Service: csp.Reboot}.Packet(reboot)), satcodec.ErrRange)
	reboot.Data[0] = 0
	testkit.Fails(t, testkit.Err(csp.DecodeRequest(reboot)), satcodec.ErrSyntax)
	testkit.Fails(t, testkit.Err(csp.DecodeReply(new(csp.Packet), reboot)), satcodec.ErrUnknown, "port 0")
	testkit.Fails(t, testkit.Err(csp.Request{Service: 2}.Packet(1, 2)), satcodec.ErrRange)
	testkit.Fails(t, testkit.Err(csp.Request{Service: csp.Uptime, Echo: []byte{1}}.Packet(1, 2)), satcodec.ErrRange)
}
