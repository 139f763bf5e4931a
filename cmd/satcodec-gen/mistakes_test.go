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

func TestMistakesInSamples(t *testing.T) {
	testMistakes(t, map[string]string{
		"record 0\ntype T struct{ A []uint16 'upto:\"4\"' }":                                                "4: T: a constant or a slice of samples needs the directive framed",
		"record 0\ntype T struct{ A []uint16 'upto:\"0\"' }":                                                "4: A: upto is \"0\": want a number from 1",
		"record 0\ntype T struct{ A []uint16 'upto:\"70000\"' }":                                            "4: A: a record has at most",
		"record 2\ntype T struct{ A uint16 'upto:\"4\"' }":                                                  "4: the tag upto is for a slice",
		"record 0\ntype T struct{ A []uint16 'upto:\"4\" bits:\"12\"' }":                                    "4: A: a sample has 12 bits",
		"record 1\ntype T struct{ F bool; A []uint16 'upto:\"4\"' }":                                        "4: A: it must start on a byte boundary",
		"record 0\ntype T struct{ A, B []uint16 'upto:\"4\"' }":                                             "4: B: only one field can be of any length",
		"record 0\ntype T struct{ A [][]uint16 'upto:\"4\"' }":                                              "4: A: samples must be a field of the message itself",
		"record 0\ntype T struct{ A []T 'upto:\"4\"' }":                                                     "4: T contains itself",
		"record 0\ntype T struct{ A []struct{ _ uint8 'const:\"1\"' } 'upto:\"4\"' }":                       "4: A: a sample cannot have a constant",
		"record 1\ntype T struct{ _ uint8 'const:\"1\" count:\"A\"' }":                                      "4: a field is a constant or a count",
		"record 1\n//satcodec:framed f\ntype T struct{\n_ uint8 'count:\"B\"'\nA []uint16 'upto:\"4\"' }":   "6: count is \"B\": want the name",
		"record 1\n//satcodec:framed f\ntype T struct{\n_ uint8 'count:\"A\"'\nA []uint16 'upto:\"256\"' }": "6: a count of 8 bits cannot hold the 256 samples of A",
	})
}

func TestMistakesInTimes(t *testing.T) {
	const clock = "time 1970-01-01 1\ntype C uint8\n//satcodec:"
	testMistakes(t, map[string]string{
		"time 1970-13-01 1\ntype T uint32":                                                    "4: T: the epoch is 1970-13-01",
		"time 1970-01-01 0\ntype T uint32":                                                    "4: T: a count is 0 seconds",
		"time 1970-01-01\ntype T uint32":                                                      "4: T: want //satcodec:time EPOCH SECONDS, such as",
		"time 1970-01-01 1\ntype T float64":                                                   "4: T: only an integer of a fixed size can have an epoch",
		"time\ntype T struct{}":                                                               "4: T: want //satcodec:time EPOCH SECONDS, or a method",
		"record 1\ntype T struct{ A uint8 'time:\"unix\"' }":                                  "4: the only time tag is",
		clock + "record 2\ntype T struct{ A, B C }":                                           "6: B is a second time",
		clock + "record 1\ntype T struct{ A C; B []uint8 'upto:\"2\" every:\"1\"' }":          "6: B: every is \"1\": want a duration",
		clock + "record 0\ntype T struct{ B []C 'upto:\"2\" every:\"1s\"' }":                  "6: B: the tag every is for samples that have no time",
		"record 0\n//satcodec:framed f\ntype T struct{ B []uint8 'upto:\"2\" every:\"1s\"' }": "5: T: the tag every needs a time",
	})
}
