package station

import (
	"context"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio/audio"
)

// UDP is a source of samples that come in datagrams with no header, as gqrx and SDR++ send them.
// It needs [Recording.Rate]. The samples are dated by their arrival, unless [Recording.Start] is set.
// It ends only with the context.
type UDP struct {
	// Address is where to listen, such as ":7355". With no host, that is on loopback.
	Address string
}

func (u UDP) open(f *feed) (func(), error) {
	if f.Recording.Rate == 0 {
		return nil, layer.Syntax("Rate", fault.None, "none", "that of the samples in the datagrams")
	}
	address, err := listeningAddress(u.Address)
	if err != nil {
		return nil, err
	}
	conn, err := net.ListenPacket(networkOf("udp", address), address)
	if err != nil {
		return nil, fmt.Errorf("station: no samples can be received: %w", err)
	}
	context.AfterFunc(f.ctx, func() { _ = conn.Close() }) // which ends the read
	in := f.input("udp " + conn.LocalAddr().String())
	l, err := in.newListener(in.rawFormat(), in.Recording.IQ, in.Recording.Start)
	if err != nil {
		return nil, err
	}
	return func() {
		defer conn.Close()
		in.fail(l.readDatagrams(conn.(*net.UDPConn)))
		in.end()
	}, nil
}

func (l *listener) readDatagrams(conn *net.UDPConn) error {
	const socketBuffer = 4 << 20
	_ = conn.SetReadBuffer(socketBuffer) // the system's own size serves too
	l.in.note("listening")

	b := newBacklog(l.format, l.in.Recording.unlessStarted(l.in.clock()))
	b.limit, b.neverWaits = longBacklog, true
	source := &datagrams{in: l.in, conn: conn, backlog: b, buf: make([]byte, 1<<16)}
	samples, err := audio.Layout{Format: l.format}.NewReader(source)
	if err != nil {
		return err
	}
	return l.close(l.readLive(samples, b))
}

// clock returns the function that dates what a socket gives.
func (o *Options) clock() func() time.Time {
	if o.Now != nil {
		return o.Now
	}
	return time.Now
}

// datagrams reads the samples of datagrams as one stream.
type datagrams struct {
	in      *input
	conn    *net.UDPConn
	backlog *backlog

	buf, unread            []byte
	count, uneven, tooMany int
}

func (d *datagrams) Read(p []byte) (int, error) {
	for len(d.unread) == 0 {
		n, sender, err := d.conn.ReadFromUDPAddrPort(d.buf)
		if d.in.ctx.Err() != nil {
			return 0, io.EOF
		}
		if err != nil {
			return 0, err
		}
		d.count++
		if d.count == 1 {
			d.in.note("samples are coming from " + sender.String())
		}
		d.unread = d.keep(d.buf[:n])
	}
	n := copy(p, d.unread)
	d.unread = d.unread[n:]
	return n, nil
}

// keep returns what is used of a datagram.
func (d *datagrams) keep(datagram []byte) []byte {
	// A sender cannot be made to wait, and samples that waited in the socket would be dated late.
	if d.backlog.isFull() {
		d.tooMany++
		noteSeldom(d.in.note, d.tooMany, "samples come faster than they are demodulated and written, so a datagram is dropped")
		return nil
	}
	// Part of a sample would shift all that follow.
	size := d.backlog.format.SampleSize()
	over := len(datagram) % size
	if over > 0 {
		d.uneven++
		const text = "datagram %d has %s, which is no whole number of samples of %s; the rest is dropped"
		noteSeldom(d.in.note, d.uneven, fmt.Sprintf(text, d.count, fault.Bytes(len(datagram)), fault.Bytes(size)))
	}
	return datagram[:len(datagram)-over]
}
