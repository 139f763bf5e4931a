package cli

import (
	"context"
	"encoding/json"
	"errors"
	"iter"

	"github.com/satcodec/satcodec/station"
	"github.com/satcodec/satcodec/station/report"
)

// summarize is inspect -summary.
func summarize(j *job, results iter.Seq2[*station.Result, error], format string) error {
	var summary report.Summary
	j.tally.verb = "inspected"
	err := j.each(keepingUndecoded(results), func(r *station.Result) error {
		j.tally.countFrame(r)
		return summary.Write(r)
	}, nil)
	// Ctrl-C is how a live input ends, so the summary is still written.
	if err != nil && !errors.Is(err, context.Canceled) {
		return err
	}
	if format != "json" {
		_, err = summary.WriteTo(j.out)
		return err
	}
	for _, sender := range summary.Senders() {
		if err := json.NewEncoder(j.out).Encode(sender); err != nil {
			return err
		}
	}
	return nil
}

// keepingUndecoded makes a result of each frame that failed to decode, which is no failure to inspect.
func keepingUndecoded(results iter.Seq2[*station.Result, error]) iter.Seq2[*station.Result, error] {
	return func(yield func(*station.Result, error) bool) {
		for r, err := range results {
			var e *station.Error
			if errors.As(err, &e) && e.Frame != nil {
				r, err = &station.Result{Frame: e.Frame, Place: e.Place, Received: e.Received}, nil
			}
			if !yield(r, err) {
				return
			}
		}
	}
}
