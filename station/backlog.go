package station

import (
	"sync"
	"time"

	"github.com/satcodec/satcodec/radio/audio"
)

// The most numbers that a backlog holds.
const (
	// shortBacklog only keeps the receiver busy while more is read.
	shortBacklog = 4 * blockSize
	// longBacklog lets samples be timed as they come, while the receiver is at a hard frame.
	// It is 87 s of audio at 48 kHz.
	longBacklog = 1 << 22
)

// A backlog holds live samples from their arrival until the receiver takes them.
type backlog struct {
	format audio.Format
	limit  int
	now    func() time.Time // nil unless the samples are dated by their arrival
	// neverWaits says that the source itself drops what does not fit.
	neverWaits bool

	mu      sync.Mutex
	samples []float32
	end     error // why no more will come
	count   int64 // of all numbers so far
	clock   sampleClock

	// Each has a token while that may be so.
	hasNews, hasRoom chan struct{}
}

func newBacklog(format audio.Format, now func() time.Time) *backlog {
	b := &backlog{format: format, limit: shortBacklog, now: now}
	b.hasNews, b.hasRoom = make(chan struct{}, 1), make(chan struct{}, 1)
	if now != nil {
		b.limit = longBacklog
	}
	return b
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

// total returns how many numbers have come.
func (b *backlog) total() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.count
}

// add adds samples, and the error that ended them if there is one.
func (b *backlog) add(samples []float32, end error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.samples, b.end = append(b.samples, samples...), end
	b.countArrival(len(samples))
	signal(b.hasNews)
}

// skip counts numbers that the listener makes up. It reports false if real ones wait.
func (b *backlog) skip(numbers int) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.samples) > 0 {
		return false
	}
	b.countArrival(numbers)
	return true
}

func (b *backlog) countArrival(numbers int) {
	b.count += int64(numbers)
	if b.now != nil && numbers > 0 {
		b.clock.arrived(lengthOf(b.count, b.format), b.now())
	}
}

// take returns all the samples, and goes on in the storage of those that were taken before.
func (b *backlog) take(used []float32) (samples []float32, end error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	samples, b.samples = b.samples, used[:0]
	signal(b.hasRoom)
	return samples, b.end
}

// timeAt returns the time of the sample at an offset.
func (b *backlog) timeAt(offset time.Duration) time.Time {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.clock.at(offset).Truncate(time.Millisecond)
}
