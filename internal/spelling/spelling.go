// Package spelling suggests the names that are nearest to a mistyped one.
package spelling

import (
	"fmt"
	"slices"
	"strings"
)

const mostSuggestions = 3

// Nearest returns the few candidates that are most like a name, the best first.
func Nearest(name string, candidates []string) []string {
	candidates = slices.Compact(slices.Sorted(slices.Values(candidates)))
	slices.SortStableFunc(candidates, func(a, b string) int { return distance(name, a) - distance(name, b) })
	return candidates[:min(len(candidates), mostSuggestions)]
}

// Unknown returns the error for a name that is none of the candidates. It lists them
// all if they are few, and else the nearest.
func Unknown(what, name string, candidates []string) error {
	const fewEnough = 12
	all := slices.Compact(slices.Sorted(slices.Values(candidates)))
	if len(all) <= fewEnough {
		return fmt.Errorf("no %s is called %q: want one of %s", what, name, strings.Join(all, ", "))
	}
	return fmt.Errorf("no %s is called %q: the nearest are %s", what, name, strings.Join(Nearest(name, all), ", "))
}

// distance is twice the edit distance, in which a swap of neighbours is one edit. A
// candidate that contains the name counts as just under two edits.
func distance(name, candidate string) int {
	const longest, contained = 64, 3
	a, b := strings.ToLower(name[:min(len(name), longest)]), strings.ToLower(candidate)
	table := make([][]int, len(a)+1)
	for i := range table {
		table[i] = make([]int, len(b)+1)
		for j := range table[i] {
			table[i][j] = i + j
			if i == 0 || j == 0 {
				continue
			}
			table[i][j] = 1 + min(table[i-1][j], table[i][j-1], table[i-1][j-1])
			if a[i-1] == b[j-1] {
				table[i][j] = table[i-1][j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				table[i][j] = min(table[i][j], 1+table[i-2][j-2])
			}
		}
	}
	if strings.Contains(b, a) {
		return min(2*table[len(a)][len(b)], contained)
	}
	return 2 * table[len(a)][len(b)]
}
