package modem

import "github.com/satcodec/satcodec/internal/dsp"

// An intake cuts a stream into blocks of one size, so that results do not depend on
// how the stream was split. It also takes out what is not a number.
type intake struct {
	size  int
	block []float32
}

func newIntake(c Config) intake {
	const blocksASecond = 32
	return intake{size: c.Rate / blocksASecond * c.channels()}
}

func (in *intake) push(samples []float32, take func(block []float32)) {
	for len(samples) > 0 {
		n := min(len(samples), in.size-len(in.block))
		in.block = append(in.block, samples[:n]...)
		samples = samples[n:]
		if len(in.block) < in.size {
			return
		}
		dsp.ZeroOutliers(in.block)
		take(in.block)
		in.block = in.block[:0]
	}
}

// drain pushes so many seconds of silence, and a little more.
func (in *intake) drain(c Config, seconds float64, take func(block []float32)) {
	silence := make([]float32, in.size)
	for range int(seconds*float64(c.Rate*c.channels()))/in.size + 2 {
		in.push(silence, take)
	}
}
