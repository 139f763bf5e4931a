package station

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/satcodec/satcodec/capture"
)

// MaxKISSClients is how many clients a [KISSServer] has at once.
const MaxKISSClients = 64

// closingTime is how long the clients have to read their last frames.
const closingTime = 500 * time.Millisecond

// A KISSServer gives frames to every program that connects to it over TCP, as a TNC does. It is
// for [Options.Forward]. What its clients send is ignored.
//
// Writing never waits for a client. One that is over 8 MiB behind misses its oldest frames.
type KISSServer struct {
	listener net.Listener
	running  sync.WaitGroup

	noting sync.Mutex
	onNote func(text string)

	mu      sync.Mutex
	changed *sync.Cond // tells the clients of a frame or an end
	clients []*servedClient
	newest  *queued
	missed  int
	closed  bool
}

// NewKISSServer listens at an address such as ":8100". With no host, that is on loopback.
//
// note, which may be nil, is told who comes and goes, and who misses frames. It is called from
// other goroutines, one at a time, until Close returns.
func NewKISSServer(address string, note func(text string)) (*KISSServer, error) {
	address, err := listeningAddress(address)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen(networkOf("tcp", address), address)
	if err != nil {
		return nil, fmt.Errorf("station: the KISS server cannot start: %w", err)
	}
	s := &KISSServer{listener: listener, onNote: note, newest: new(queued)}
	s.changed = sync.NewCond(&s.mu)
	s.note("listening")
	s.running.Add(1)
	go s.accept()
	return s, nil
}

// Addr returns the address that the server listens at.
func (s *KISSServer) Addr() net.Addr { return s.listener.Addr() }

// Write queues a frame for the clients that are connected, as [capture.KISS] is written: on
// port 0, behind a time stamp if it has a time. It may be called from any goroutine.
func (s *KISSServer) Write(r *capture.Record) error {
	var encoded bytes.Buffer
	w, err := capture.NewWriter(&encoded, capture.KISS)
	if err == nil {
		err = w.Write(r)
	}
	if err != nil {
		return err
	}
	behind, err := s.queue(encoded.Bytes())
	for _, c := range behind {
		s.note(c.name + " reads too slowly or not at all, so it misses frames")
	}
	return err
}

// queue returns the clients that miss a frame for the first time.
func (s *KISSServer) queue(encoded []byte) (behind []*servedClient, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil, net.ErrClosed
	}
	s.newest = s.newest.add(encoded)
	for _, c := range s.clients {
		before := c.missed
		c.catchUp(s.newest)
		s.missed += c.missed - before
		if before == 0 && c.missed > 0 {
			behind = append(behind, c)
		}
	}
	s.changed.Broadcast()
	return behind, nil
}

// Missed returns how many frames clients have missed by reading too slowly, summed over the clients.
func (s *KISSServer) Missed() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.missed
}

// Close gives the clients half a second to read what is queued, and disconnects them.
func (s *KISSServer) Close() error {
	s.mu.Lock()
	s.closed = true
	for _, c := range s.clients {
		_ = c.conn.SetDeadline(time.Now().Add(closingTime)) // it fails only if the client has gone
	}
	s.changed.Broadcast()
	s.mu.Unlock()

	err := s.listener.Close()
	s.running.Wait()
	return err
}

func (s *KISSServer) note(text string) {
	s.noting.Lock()
	defer s.noting.Unlock()
	if s.onNote != nil {
		s.onNote(fmt.Sprintf("KISS server %v: %s", s.Addr(), text))
	}
}

func (s *KISSServer) accept() {
	defer s.running.Done()
	for refusals := 0; ; {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			s.note(err.Error())
			time.Sleep(closingTime) // the process may be out of files for now
			continue
		}
		c := newServedClient(s, conn)
		if s.admit(c) {
			s.running.Add(1)
			go c.serve()
			continue
		}
		_ = conn.Close()
		refusals++
		noteSeldom(s.note, refusals, fmt.Sprintf("%s is refused, since %d are connected", c.name, MaxKISSClients))
	}
}

func (s *KISSServer) admit(c *servedClient) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.clients) == MaxKISSClients {
		// Only a frame shows whether such a client has gone, and the next may be hours away.
		i := slices.IndexFunc(s.clients, func(c *servedClient) bool { return c.hasStoppedSending })
		if i < 0 {
			return false
		}
		s.drop(s.clients[i])
	}
	if s.closed {
		_ = c.conn.SetDeadline(time.Now())
	}
	c.sent = s.newest
	s.clients = append(s.clients, c)
	return true
}

// drop ends a client. The lock is held.
func (s *KISSServer) drop(c *servedClient) {
	s.clients = slices.DeleteFunc(s.clients, func(other *servedClient) bool { return other == c })
	c.isDropped = true
	_ = c.conn.Close() // nothing more can be done for it
	s.changed.Broadcast()
}
