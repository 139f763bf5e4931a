package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"math"
	"math/big"
	"slices"
	"time"
)

// emitClock writes the methods Time and SetTime of a type that has the directive time, or inherits it.
func (s *source) emitClock(p *printer, d *decl) error {
	giver := d.giver("time")
	if giver == nil || d.isAlias() || d.isGeneric() {
		return nil
	}
	arguments := giver.directives["time"]
	if len(arguments) == 0 {
		if !s.hasMember(d, "Time") {
			return s.errorf(d.spec, "%s: want //satcodec:time EPOCH SECONDS, or a method Time() time.Time of its own", d.name)
		}
		return nil
	}
	clock, err := clockExpression(arguments)
	if err != nil {
		return s.errorf(giver.spec, "%s: %v", giver.name, err)
	}
	wide, limits, err := countsOf(d)
	if err != nil {
		return s.errorf(d.spec, "%s: %v", d.name, err)
	}
	variable := lowerFirst(d.name) + "Clock"
	p.line("var %s = %s\n", variable, clock)
	p.line("// Time returns the time, at %s s a count from %s.", arguments[1], arguments[0])
	p.line("// It returns the zero time for one outside the years 1 to 9999.")
	p.line("func (v %s) Time() time.Time { return layout.TimeOf(%s, %s(v)) }\n", d.name, variable, wide)
	p.line("// SetTime sets v to the count nearest to t, or returns a range error.")
	p.line("func (v *%s) SetTime(t time.Time) error {", d.name)
	p.line("count, err := layout.CountOf[%s](%s, t, %s)", wide, variable, limits)
	p.line("if err != nil {\nreturn layout.Claim(err, %q, %q)\n}", p.format, d.name)
	p.line("*v = %s(count)\nreturn nil\n}\n", d.name)
	return nil
}

// clockExpression returns the layout.Clock for the arguments of the directive.
func clockExpression(arguments []string) (string, error) {
	if len(arguments) != 2 {
		return "", errors.New("want //satcodec:time EPOCH SECONDS, such as 1970-01-01 1")
	}
	spelling := time.RFC3339
	if len(arguments[0]) == len(time.DateOnly) {
		spelling = time.DateOnly
	}
	epoch, err := time.Parse(spelling, arguments[0])
	if err != nil {
		return "", fmt.Errorf("the epoch is %s: want one like 2000-01-01 or 2000-01-01T12:00:00Z", arguments[0])
	}
	tick, ok := new(big.Rat).SetString(arguments[1])
	if !ok || tick.Sign() <= 0 || !tick.Num().IsUint64() || !tick.Denom().IsUint64() {
		return "", fmt.Errorf("a count is %s seconds: want a number above 0, such as 1, 0.001 or 1/65536", arguments[1])
	}
	return fmt.Sprintf("layout.Clock{Epoch: time.Unix(%d, %d), Counts: %d, Seconds: %d}",
		epoch.Unix(), epoch.Nanosecond(), tick.Denom(), tick.Num()), nil
}

// countsOf returns the type of 64 bits that holds an integer's counts, and their least and most.
func countsOf(d *decl) (wide, limits string, err error) {
	b, ok := basicOf(d.goType)
	if !ok || !b.isInteger() {
		return "", "", errors.New("only an integer of a fixed size can have an epoch: give any other type //satcodec:time alone, and a method Time")
	}
	width := cmp.Or(d.setting("bits"), fmt.Sprint(b.bits))
	bits, ok := b.narrow(width)
	if !ok {
		return "", "", fmt.Errorf("%s cannot have %s bits", d.goType.Underlying(), width)
	}
	if !b.isSigned() {
		return "uint64", fmt.Sprint("0, ", uint64(math.MaxUint64)>>(64-bits)), nil
	}
	low, high := b.limits(bits)
	return "int64", fmt.Sprintf("%d, %d", low, high), nil
}

// noteTime makes a member the one that stamps the record's readings, if it is a time and no part
// of one.
func (s *source) noteTime(r *record, m member) error {
	isPart := slices.ContainsFunc(r.within[r.outerTypes:], func(outer types.Type) bool { return s.declOf(outer).giver("time") != nil })
	if m.named.giver("time") == nil || m.tags["time"] == "-" || isPart {
		return nil
	}
	if r.time != "" {
		return s.errorf(m.at, `%s is a second time: give the tag time:"-" to each but the one that stamps the readings`, m.path)
	}
	r.time = "r." + joinPath(m.selector, "Time()")
	return nil
}

// setPeriod reads the tag every.
func (s *source) setPeriod(series *series, m member) error {
	if m.tags["every"] == "" {
		return nil
	}
	period, err := time.ParseDuration(m.tags["every"])
	switch {
	case err != nil || period == 0:
		return s.errorf(m.at, "%s: every is %q: want a duration such as 30s, or -30s if the newest sample is first", m.path, m.tags["every"])
	case period.Abs() > math.MaxInt64/time.Duration(series.most):
		return s.errorf(m.at, "%s: the samples must span less than 292 years", m.path)
	case series.sample.time != "":
		return s.errorf(m.at, "%s: the tag every is for samples that have no time of their own", m.path)
	}
	series.period = period
	return nil
}

// timeIn is the expression for the time of sample i of a record.
func (s *series) timeIn(r *record) string {
	if s.period != 0 {
		return fmt.Sprintf("layout.Later(%s, time.Duration(i)*%d)", r.time, s.period)
	}
	return cmp.Or(s.sample.time, r.time, "time.Time{}")
}

// emitTaken makes a message a satcodec.Stored, if its samples have times that are not the frame's.
func (s *source) emitTaken(p *printer, d *decl, series *series) {
	if series == nil || series.period == 0 && series.sample.time == "" || s.hasMember(d, "Taken") {
		return
	}
	p.line("// Taken returns the time of a reading's sample, and reports false for a reading of none.")
	p.line("func (%s) Taken(r *satcodec.Reading, _ time.Time) (t time.Time, stored bool) {", d.name)
	p.line("return r.Time, r.Sample > 0\n}\n")
}
