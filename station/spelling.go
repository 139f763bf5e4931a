package station

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// unknownName returns the error for a name that is none of the candidates. It lists them
// all if they are few, and else the nearest.
func unknownName(what, name string, candidates []string) error {
	const fewEnough = 12
	all := sortedSet(candidates)
	nearest := nearestNames(name, all)
	switch {
	case len(nearest) == 1:
		return fmt.Errorf("no %s is called %q: the nearest is %s", what, name, nearest[0])
	case len(all) <= fewEnough:
		return fmt.Errorf("no %s is called %q: want one of %s", what, name, strings.Join(all, ", "))
	}
	return fmt.Errorf("no %s is called %q: the nearest are %s", what, name, strings.Join(nearest, ", "))
}

func sortedSet(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

// nearestNames returns the few candidates that are most like a name, the best first. If some
// end in the very name, as EPS.Battery ends in Battery, it returns no others.
func nearestNames(name string, candidates []string) []string {
	const mostSuggestions = 3
	candidates = sortedSet(candidates)
	distances := map[string]int{}
	var exact []string
	for _, candidate := range candidates {
		distances[candidate] = nameDistance(name, candidate)
		if distances[candidate] == 0 {
			exact = append(exact, candidate)
		}
	}
	if len(exact) > 0 {
		candidates = exact
	}
	slices.SortStableFunc(candidates, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
	return candidates[:min(len(candidates), mostSuggestions)]
}

// nameDistance counts, in half edits, how far a name is from a candidate, or from what follows
// one of its dots. A candidate that contains the name is at most one and a half edits away.
func nameDistance(name, candidate string) int {
	const longestName, halvesIfContained = 64, 3
	name = strings.ToLower(name[:min(len(name), longestName)])
	candidate = strings.ToLower(candidate)
	halves := 2 * editDistance(name, candidate)
	if strings.Contains(candidate, name) {
		halves = min(halves, halvesIfContained)
	}
	if _, member, found := strings.Cut(candidate, "."); found {
		halves = min(halves, nameDistance(name, member))
	}
	return halves
}

// editDistance is the optimal string alignment distance: the fewest insertions, deletions,
// replacements and swaps of neighbours that turn a into b.
func editDistance(a, b string) int {
	// edits[i][j] is the distance from a[:i] to b[:j].
	edits := make([][]int, len(a)+1)
	for i := range edits {
		edits[i] = make([]int, len(b)+1)
		edits[i][0] = i
	}
	for j := range edits[0] {
		edits[0][j] = j
	}
	for i := 1; i <= len(a); i++ {
		for j := 1; j <= len(b); j++ {
			if a[i-1] == b[j-1] {
				edits[i][j] = edits[i-1][j-1]
				continue
			}
			edits[i][j] = 1 + min(edits[i-1][j], edits[i][j-1], edits[i-1][j-1])
			if endSwapped(a[:i], b[:j]) {
				edits[i][j] = min(edits[i][j], 1+edits[i-2][j-2])
			}
		}
	}
	return edits[len(a)][len(b)]
}

// endSwapped reports whether a and b end in the same two bytes, in opposite orders.
func endSwapped(a, b string) bool {
	if len(a) < 2 || len(b) < 2 {
		return false
	}
	a, b = a[len(a)-2:], b[len(b)-2:]
	return a[0] == b[1] && a[1] == b[0]
}
