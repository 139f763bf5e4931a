package station

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/satcodec/satcodec/radio/audio"
)

const (
	// silenceTime is how long live samples must stay away for the frames that the receiver holds
	// to be given. It outlasts the pauses between an SDR's buffers.
	silenceTime = time.Second
	// gapTime is how long they must stay away for that to count as a pause in Morse code.
	gapTime = longestPause + time.Second
	// graceTime is how long the samples that wait are still demodulated after an interruption.
	graceTime = 500 * time.Millisecond
)

// readLive demodulates samples that come in their own time, and returns why they ended.
func (l *listener) readLive(samples *audio.Reader, b *backlog) error {
	if b.now != nil {
		l.timeAt = b.timeAt
	}
	listening, leave := context.WithCancel(context.Background())
	defer leave()
	stopWatching := context.AfterFunc(l.in.ctx, func() { time.AfterFunc(graceTime, leave) })
	defer stopWatching()
	go gather(listening, samples, b)

	silence, gap := time.NewTimer(silenceTime), time.NewTimer(gapTime)
	var taken []float32
	var end error
	for end == nil && !l.in.stopped() {
		l.in.reading(l.in.name, 0, 0)
		select {
		case <-listening.Done():
			end = l.in.ctx.Err()
		case <-silence.C:
			l.take(l.receiver.Flush())
		case <-gap.C:
			l.fillGap(listening, b)
		case <-b.hasNews:
			taken, end = b.take(taken)
			l.pushAll(listening, taken)
			silence.Reset(silenceTime)
			gap.Reset(gapTime)
		}
	}
	if missed := lengthOf(b.total()-l.pushed, l.format); missed >= silenceTime {
		l.in.note(fmt.Sprintf("the last %.0f s of samples were not demodulated", missed.Seconds()))
	}
	return end
}

func (l *listener) pushAll(ctx context.Context, samples []float32) {
	for block := range slices.Chunk(samples, blockSize) {
		if ctx.Err() == nil {
			l.push(block)
		}
	}
}

// fillGap gives the receiver the silence that a squelch has cut out, since only that ends Morse
// code. Samples that are dated by their count must stay as they are.
func (l *listener) fillGap(ctx context.Context, b *backlog) {
	if b.now == nil || l.pushed == 0 {
		return
	}
	blocks := int(gapTime/lengthOf(blockSize, l.format)) + 1
	if !b.skip(blocks * blockSize) {
		return
	}
	zeros := make([]float32, blockSize)
	for range blocks {
		l.pushAll(ctx, zeros)
	}
}

// gather reads samples as they come, until they or the context end.
func gather(ctx context.Context, samples *audio.Reader, b *backlog) {
	buf := make([]float32, blockSize)
	for {
		n, err := samples.Read(buf)
		b.add(buf[:n], err)
		if err != nil {
			return
		}
		for b.isFull() && !b.neverWaits {
			select {
			case <-b.hasRoom:
			case <-ctx.Done():
				return
			}
		}
	}
}
