package main

import (
	"bufio"
	"fmt"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
)

// A tablePrinter writes a heading for each frame, and a line for each reading.
type tablePrinter struct {
	w       *bufio.Writer
	printed bool
}

func (*tablePrinter) failure(*item, string) {}

func clockTime(t time.Time) string { return t.UTC().Format("2006-01-02 15:04:05.999 UTC") }

func heading(it *item, r *detect.Result, readings []satcodec.Reading) string {
	parts := []string{string(r.Message.Format()) + " " + r.Message.Type()}
	add := func(applies bool, part string) {
		if applies {
			parts = append(parts, part)
		}
	}
	add(r.Damaged(), "DAMAGED: its values may be wrong")
	for _, other := range r.Also {
		add(true, "or "+strings.Join(append([]string{other.Type()}, readingTexts(other)...), ": "))
	}
	if len(readings) > 0 {
		add(readings[0].Sample == 0 && !readings[0].Time.IsZero(), "on board "+clockTime(readings[0].Time))
	}
	add(!r.Received.IsZero(), "received "+clockTime(r.Received))
	if h := r.Envelope.AX25; h != nil {
		add(true, fmt.Sprint(h.Source, ">", h.Destination))
	}
	add(r.Link != "", fault.Count(r.Corrections, "correction"))
	return it.where() + ": " + strings.Join(parts, ", ")
}

func readingTexts(m satcodec.Message) (texts []string) {
	for r := range satcodec.Readings(m) {
		texts = append(texts, r.String())
	}
	return texts
}

func (p *tablePrinter) print(it *item, r *detect.Result, readings []satcodec.Reading) error {
	if p.printed {
		fmt.Fprintln(p.w)
	}
	p.printed = true
	fmt.Fprintln(p.w, heading(it, r, readings))
	values := make([]string, len(readings))
	nameWidth, valueWidth := 0, 0
	for i := range readings {
		values[i] = readings[i].FormatValue()
		nameWidth, valueWidth = max(nameWidth, len(readings[i].Name)), max(valueWidth, len(values[i]))
	}
	sample := 0
	for i := range readings {
		reading := &readings[i]
		if reading.Sample != sample {
			if sample = reading.Sample; sample != 0 {
				fmt.Fprintln(p.w, " sample", sample)
			} else {
				fmt.Fprintln(p.w)
			}
		}
		line := fmt.Sprintf("  %-*s  ", nameWidth, reading.Name)
		if reading.HasValue() {
			line += fmt.Sprintf("%*s %s", valueWidth, values[i], reading.Unit)
		} else if reading.Raw.Encoding != 0 {
			line += fmt.Sprintf("%*s (raw %s)", valueWidth, "-", reading.Raw)
		}
		if reading.Text != values[i] {
			line += satcodec.Text(reading.Text).String()
		}
		if reading.Stale {
			line += " (stale)"
		}
		fmt.Fprintln(p.w, strings.TrimRight(line, " "))
	}
	return nil
}
