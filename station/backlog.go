package station

import "sync"

// A backlog holds live samples from their arrival until the receiver takes them.
type backlog struct {
	limit int // in numbers

	mu      sync.Mutex
	samples []float32
	end     error // why no more will come

	// Each has one token while that may be so.
	hasNews, hasRoom chan struct{}
}

func newBacklog() *backlog {
	return &backlog{limit: 4 * blockSize, hasNews: make(chan struct{}, 1), hasRoom: make(chan struct{}, 1)}
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (b *backlog) isFull() bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return len(b.samples) >= b.limit
}

// add adds samples, and the error that ended them if there is one.
func (b *backlog) add(samples []float32, end error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.samples, b.end = append(b.samples, samples...), end
	signal(b.hasNews)
}

// take returns all the samples, and goes on in the storage of those that were taken before.
func (b *backlog) take(used []float32) (samples []float32, end error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	samples, b.samples = b.samples, used[:0]
	signal(b.hasRoom)
	return samples, b.end
}
