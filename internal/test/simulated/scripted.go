package simulated

import (
	"io"
	"net"
	"slices"
	"sync"
	"testing"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// A Scripted is a TNC with any satellite behind it, on a link that loses nothing.
type Scripted struct {
	// Answer, if set, returns the frames that follow a command.
	Answer func(command []byte) [][]byte

	mu    sync.Mutex
	heard []kiss.Frame
}

// Heard returns the frames that the TNC has been given.
func (s *Scripted) Heard() []kiss.Frame {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.heard)
}

// Start returns the TNC's address on the loopback interface, where it serves until the test ends.
func (s *Scripted) Start(t testing.TB) string {
	return listen(t, func(conn net.Conn) { go s.Serve(conn) })
}

// Serve answers on a connection until that ends.
func (s *Scripted) Serve(conn io.ReadWriteCloser) {
	defer conn.Close()
	commands, replies := kiss.NewReader(conn), kiss.NewWriter(conn)
	for {
		f, err := commands.Next()
		if err != nil {
			return
		}
		command := slices.Clone(f.Data)
		s.mu.Lock()
		s.heard = append(s.heard, kiss.Frame{Port: f.Port, Data: command})
		s.mu.Unlock()
		if s.Answer == nil {
			continue
		}
		for _, frame := range s.Answer(command) {
			_ = replies.Write(&kiss.Frame{Data: frame}) // the next read notices a closed connection
		}
	}
}

// listen gives serve each connection to a new address on the loopback interface, until the test ends.
func listen(t testing.TB, serve func(net.Conn)) string {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			serve(conn)
		}
	}()
	return listener.Addr().String()
}
