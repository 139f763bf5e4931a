package station

import (
	"slices"
	"time"

	"github.com/satcodec/satcodec/radio/audio"
)

// silenceTime is how long live samples must stay away for the frames that the receiver holds to
// be given. It outlasts the pauses between an SDR's buffers.
const silenceTime = time.Second

// readLive demodulates samples that come in their own time, and returns why they ended.
func (l *listener) readLive(samples *audio.Reader, b *backlog) error {
	left := make(chan struct{})
	defer close(left)
	go gather(samples, b, left)

	silence := time.NewTimer(silenceTime)
	defer silence.Stop()
	var taken []float32
	var end error
	for end == nil && !l.in.stopped() {
		l.in.reading(l.in.name, 0, 0)
		select {
		case <-silence.C:
			l.take(l.receiver.Flush())
		case <-b.hasNews:
			silence.Reset(silenceTime)
			taken, end = b.take(taken)
			for block := range slices.Chunk(taken, blockSize) {
				l.push(block)
			}
		}
	}
	return end
}

// gather reads samples as they come, until they end or the listener has left.
func gather(samples *audio.Reader, b *backlog, left <-chan struct{}) {
	buf := make([]float32, blockSize)
	for {
		n, err := samples.Read(buf)
		b.add(buf[:n], err)
		if err != nil {
			return
		}
		for b.isFull() {
			select {
			case <-b.hasRoom:
			case <-left:
				return
			}
		}
	}
}
