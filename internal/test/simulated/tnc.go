package simulated

import (
	"context"
	"math/rand/v2"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

// backlog is how many frames wait for a client that does not read, or for the satellite.
const backlog = 1 << 14

// A TNC connects clients with a satellite. The satellite answers commands in their order, and
// finishes each burst that it has begun, whoever is listening by then.
type TNC struct {
	satellite Painani
	ctx       context.Context
	stop      context.CancelFunc
	uplink    chan []byte

	mu      sync.Mutex
	clients map[chan []byte]bool
}

// Launch starts the satellite and its TNC, which the caller must close.
func (p Painani) Launch() *TNC {
	if p.Answer == nil {
		p.Answer = Replies
	}
	ctx, stop := context.WithCancel(context.Background())
	tnc := &TNC{satellite: p, ctx: ctx, stop: stop, uplink: make(chan []byte, backlog), clients: map[chan []byte]bool{}}
	go tnc.fly(testkit.Rand(p.Seed + 1))
	return tnc
}

// Start returns the address of a TNC on the loopback interface, which serves until the test ends.
func (p Painani) Start(t testing.TB) string {
	tnc := p.Launch()
	t.Cleanup(tnc.Close)
	return listen(t, tnc.serve)
}

// Connect returns a new connection in memory.
func (t *TNC) Connect() net.Conn {
	near, far := net.Pipe()
	t.serve(far)
	return near
}

// Close ends the satellite and every connection.
func (t *TNC) Close() { t.stop() }

func (t *TNC) fly(random *rand.Rand) {
	for {
		select {
		case command := <-t.uplink:
			t.answer(command, random)
		case <-t.ctx.Done():
			return
		}
	}
}

func (t *TNC) answer(command []byte, random *rand.Rand) {
	p := t.satellite
	if random.Float64() < p.Loss {
		return
	}
	frames := p.disturb(p.answer(command), random)
	if random.Float64() < p.Late {
		t.wait(p.LateBy)
	}
	for _, frame := range frames {
		t.wait(p.Airtime)
		t.broadcast(frame)
	}
}

func (t *TNC) wait(d time.Duration) {
	if d == 0 {
		return
	}
	select {
	case <-time.After(d):
	case <-t.ctx.Done():
	}
}

func (t *TNC) broadcast(frame []byte) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for client := range t.clients {
		select {
		case client <- frame:
		default: // its backlog is full
		}
	}
}

func (t *TNC) serve(conn net.Conn) {
	downlink := make(chan []byte, backlog)
	t.mu.Lock()
	t.clients[downlink] = true
	t.mu.Unlock()

	ctx, hangUp := context.WithCancel(t.ctx)
	context.AfterFunc(ctx, func() {
		_ = conn.Close()
		t.mu.Lock()
		defer t.mu.Unlock()
		delete(t.clients, downlink)
	})
	go func() {
		defer hangUp()
		t.passUp(conn)
	}()
	go func() {
		defer hangUp()
		t.passDown(ctx, conn, downlink)
	}()
}

func (t *TNC) passUp(conn net.Conn) {
	commands := kiss.NewReader(conn)
	for {
		f, err := commands.Next()
		if err != nil {
			return
		}
		t.uplink <- append([]byte(nil), f.Data...)
	}
}

func (t *TNC) passDown(ctx context.Context, conn net.Conn, downlink chan []byte) {
	w := kiss.NewWriter(conn)
	limit := t.satellite.HangUpAfter
	for sent := 0; limit == 0 || sent < limit; sent++ {
		select {
		case frame := <-downlink:
			if w.Write(&kiss.Frame{Data: frame}) != nil {
				return
			}
		case <-ctx.Done():
			return
		}
	}
}
