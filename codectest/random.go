package codectest

// A random is SplitMix64. It is spelt out here because the vectors must never
// change, and math/rand does not promise that of its ranges and shuffles.
type random uint64

func (r *random) next() uint64 {
	*r += 0x9E3779B97F4A7C15
	z := uint64(*r)
	z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9
	z = (z ^ (z >> 27)) * 0x94D049BB133111EB
	return z ^ (z >> 31)
}

// between includes both ends.
func (r *random) between(low, high int64) int64 {
	choices := uint64(high - low + 1)
	return low + int64(r.next()%choices)
}

func (r *random) below(n int) int { return int(r.between(0, int64(n)-1)) }

func (r *random) fill(b []byte) []byte {
	for i := range b {
		b[i] = byte(r.next())
	}
	return b
}

// pick returns n different numbers below limit, by a partial Fisher-Yates shuffle.
func (r *random) pick(n, limit int) []int {
	all := make([]int, limit)
	for i := range all {
		all[i] = i
	}
	for i := range n {
		j := i + r.below(limit-i)
		all[i], all[j] = all[j], all[i]
	}
	return all[:n]
}

func oneOf[T any](r *random, options []T) T { return options[r.below(len(options))] }
