package main

import "testing"

func TestMistakesInHeaders(t *testing.T) {
	testMistakes(t, map[string]string{
		"record 0\ntype T struct{ P ccsds.Header 'header:\"ccsds\"'\nC csp.Header 'header:\"csp\"' }": "5: C: want at most one header of each layer, in the order",
		"record 0\ntype T struct{ P csp.Header 'header:\"ccsds\"' }":                                  "4: header:\"ccsds\" wants one exported field of the type ccsds.Header",
		"record 0\ntype T struct{ P ccsds.Header 'header:\"ccsds\" apid:\"2048\"' }":                  "4: apid is \"2048\": want a number from 0 to 2047",
		"record 0\ntype T struct{ C csp.Header 'header:\"csp\" apid:\"1\"' }":                         "4: the tag apid needs",
		"record 1\ntype T struct{ A uint8 'port:\"1\"' }":                                             "4: the tag port needs",
	})
}

func TestMistakesInConstants(t *testing.T) {
	testMistakes(t, map[string]string{
		"record 1\ntype T struct{ A uint8 'const:\"1\"' }":             "4: A is computed, so it has no value in Go: name the field _",
		"record 1\ntype T struct{ _ int8 'const:\"1\"' }":              "4: a constant or a count is an unsigned integer of a fixed size, not int8",
		"record 1\ntype T struct{ _ uint8 'const:\"16\" bits:\"4\"' }": "4: const is \"16\": want a number that fits in 4 bits",
		"record 1\ntype T struct{ _ uint8 'const:\"1\"' }":             "4: T: a constant",
	})
}
