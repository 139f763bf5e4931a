package audio

import (
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// recorderNames has the ways in which recorders put the time in a file's name. Joined with
// dots, the groups of the pattern have the layout.
var recorderNames = []struct {
	pattern *regexp.Regexp
	layout  string
	isLocal bool
}{
	{pattern: regexp.MustCompile(`gqrx_(\d{8}_\d{6})_\d`), layout: "20060102_150405"},
	{pattern: regexp.MustCompile(`satnogs_\d+_(\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d)\.\D`), layout: "2006-01-02T15-04-05"},
	// SDRangel
	{pattern: regexp.MustCompile(`(\d{4}-\d\d-\d\dT\d\d_\d\d_\d\d)_(\d{3})(?:\D|$)`), layout: "2006-01-02T15_04_05.000"},
	// SDR++
	{pattern: regexp.MustCompile(`\dHz_(\d\d-\d\d-\d\d_\d\d-\d\d-\d{4})(?:\D|$)`), layout: "15-04-05_02-01-2006", isLocal: true},
}

// TimeInName returns the time in a name that gqrx, SatNOGS, SDRangel or SDR++ gave a
// recording, or the zero time. The first three write UTC. SDR++ writes the time on the
// station's clock: isLocal is then set, and t has that clock's reading as if it were UTC.
func TimeInName(path string) (t time.Time, isLocal bool) {
	for _, name := range recorderNames {
		match := name.pattern.FindStringSubmatch(filepath.Base(path))
		if match == nil {
			continue
		}
		if t, err := time.Parse(name.layout, strings.Join(match[1:], ".")); err == nil {
			return t, name.isLocal
		}
	}
	return time.Time{}, false
}
