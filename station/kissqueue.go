package station

import (
	"errors"
	"fmt"
	"io"
	"net"
	"os"

	"github.com/satcodec/satcodec/internal/fault"
)

const (
	// mostQueued is how far a client may be behind, in bytes of memory.
	mostQueued = 8 << 20
	// queuedOverhead is what a queued frame takes beyond its bytes.
	queuedOverhead = 64
	// batchSize is how many bytes are handed to the system at a time, and how many it is to hold.
	batchSize = 64 << 10
)

// A queued frame is a link in the one list that all clients' queues share. So stalled clients
// together take no more memory than one, and what all have been sent is garbage.
type queued struct {
	encoded []byte
	next    *queued
	// number and total count the frames and their memory, from the server's start.
	number, total int64
}

func (q *queued) add(encoded []byte) *queued {
	q.next = &queued{encoded: encoded, number: q.number + 1, total: q.total + int64(len(encoded)) + queuedOverhead}
	return q.next
}

// A servedClient is one connection to a [KISSServer].
type servedClient struct {
	server *KISSServer
	conn   net.Conn
	name   string

	// The server's lock guards these.
	sent                         *queued // its queue is what follows this
	missed                       int
	hasStoppedSending, isDropped bool
}

func newServedClient(server *KISSServer, conn net.Conn) *servedClient {
	if tcp, ok := conn.(*net.TCPConn); ok {
		_ = tcp.SetWriteBuffer(batchSize) // or a stalled client's frames would wait where they are not counted
	}
	return &servedClient{server: server, conn: conn, name: fmt.Sprint("client ", conn.RemoteAddr())}
}

// catchUp passes over the oldest frames of a queue that is too long.
func (c *servedClient) catchUp(newest *queued) {
	for newest.total-c.sent.total > mostQueued {
		c.sent = c.sent.next
		c.missed++
	}
}

func (c *servedClient) serve() {
	defer c.server.running.Done()
	c.server.note(c.name + " has connected")
	ignored := make(chan struct{})
	go func() {
		defer close(ignored)
		c.ignoreInput()
	}()
	unsent, err := c.send()
	missed := c.leave(unsent, err)
	<-ignored
	switch {
	case missed > 0:
		c.server.note(fmt.Sprintf("%s missed %s by reading too slowly or not at all", c.name, fault.Count(missed, "frame")))
	case err != nil:
		c.server.note(c.name + " has gone")
	}
}

// ignoreInput reads what the client sends, so that it is never held up by that.
func (c *servedClient) ignoreInput() {
	if n, _ := c.conn.Read(make([]byte, 1)); n > 0 {
		c.server.note(c.name + " sends bytes, which are ignored: nothing is transmitted or obeyed")
	}
	_, _ = io.Copy(io.Discard, c.conn) // sending meets any error too

	// It may still be listening, as nc is when its own input has ended.
	c.server.mu.Lock()
	defer c.server.mu.Unlock()
	c.hasStoppedSending = true
}

// send sends frames until the server or the connection ends. It returns how many of those that
// it had taken from the queue were not sent whole.
func (c *servedClient) send() (unsent int, err error) {
	for {
		batch := c.nextBatch()
		if len(batch) == 0 {
			return 0, nil
		}
		// WriteTo leaves in the batch what it has not written.
		if _, err := batch.WriteTo(c.conn); err != nil {
			return len(batch), err
		}
	}
}

// nextBatch waits for frames, and returns none at the end.
func (c *servedClient) nextBatch() (batch net.Buffers) {
	s := c.server
	s.mu.Lock()
	defer s.mu.Unlock()
	for c.sent.next == nil && !s.closed && !c.isDropped {
		s.changed.Wait()
	}
	for size := 0; c.sent.next != nil && size < batchSize; {
		c.sent = c.sent.next
		batch = append(batch, c.sent.encoded)
		size += len(c.sent.encoded)
	}
	return batch
}

// leave disconnects the client, and returns how many frames it has missed in all.
func (c *servedClient) leave(unsent int, cause error) int {
	s := c.server
	s.mu.Lock()
	defer s.mu.Unlock()
	wasTooSlow := errors.Is(cause, os.ErrDeadlineExceeded)
	if wasTooSlow {
		left := unsent + int(s.newest.number-c.sent.number)
		c.missed += left
		s.missed += left
	}
	s.drop(c)
	return c.missed
}
