package report

import (
	"cmp"
	"hash/maphash"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/internal/recent"
	"github.com/satcodec/satcodec/station"
)

// InfluxOptions are those of [NewInflux].
type InfluxOptions struct {
	// Warn, if set, is told of the first result that has no time.
	Warn func(text string)
}

type influxWriter struct {
	output
	InfluxOptions
	warned bool
	seed   maphash.Seed
	// counts has how many different lines each point has had, and shifts how far each was moved.
	counts recent.Map[influxPoint, int64]
	shifts recent.Map[influxLine, int64]
}

// rememberedLines is how many lines back one with the same time is always noticed.
const rememberedLines = 50_000

// An influxPoint is the hash of a measurement with its tags, and a time in Unix nanoseconds.
type influxPoint struct {
	series uint64
	at     int64
}

type influxLine struct {
	influxPoint
	fields uint64 // their hash
}

// NewInflux returns a writer of InfluxDB's line protocol. The satellite is the measurement, and
// the type is a tag. Every number is a float, and a reading's text is a field of its own whose
// name ends in _text, so no field ever changes its type. docs/station.md describes the lines.
func NewInflux(w io.Writer, options InfluxOptions) Writer {
	lines := &influxWriter{output: output{w: w}, InfluxOptions: options, seed: maphash.MakeSeed()}
	lines.counts.Size, lines.shifts.Size = rememberedLines, rememberedLines
	return lines
}

func (w *influxWriter) Write(r *station.Result) error {
	readings, err := w.read(r)
	if err != nil {
		return err
	}
	b := w.buf
	for len(readings) > 0 && err == nil {
		size := 1
		for size < len(readings) && inOneSample(&readings[size], &readings[0]) {
			size++
		}
		b, err = w.appendSample(b, r, readings[:size])
		readings = readings[size:]
	}
	if err != nil {
		return err
	}
	return w.write(b)
}

func (w *influxWriter) appendSample(b []byte, r *station.Result, readings []satcodec.Reading) ([]byte, error) {
	taken, stored := r.Taken(&readings[0])
	if err := w.checkTime(r, taken); err != nil {
		return b, err
	}
	// A sample with a time of its own is the same point in each frame that brings it.
	sample := readings[0].Sample
	if stored && !taken.IsZero() {
		sample = 0
	}
	for _, stale := range []bool{false, true} {
		start := len(b)
		b = appendSeries(b, r, sample, stale)
		middle := len(b)
		b = appendFields(b, readings, stale)
		if len(b) == middle {
			b = b[:start]
			continue
		}
		b[middle] = ' ' // in place of the first field's comma
		if !taken.IsZero() {
			at := w.timeOf(b[start:middle], b[middle:], taken)
			b = strconv.AppendInt(append(b, ' '), at, 10)
		}
		b = append(b, '\n')
	}
	return b, nil
}

func (w *influxWriter) checkTime(r *station.Result, taken time.Time) error {
	const firstYear, lastYear = 1678, 2261 // that 64 bits of nanoseconds hold
	if !taken.IsZero() && (taken.Year() < firstYear || taken.Year() > lastYear) {
		return fault.Layer("influx").Unfit("time", fault.None, taken.Format(time.RFC3339), "one from 1678 to 2261")
	}
	if taken.IsZero() && !w.warned && w.Warn != nil {
		w.warned = true
		w.Warn(r.Place.String() + ": the frame has no time, so the database will give it its own, and keep only the last of a batch")
	}
	return nil
}

// timeOf returns a line's time. A database keeps one point of a series for each time, and many
// files give only seconds. So a line that would replace another is put a nanosecond after it.
func (w *influxWriter) timeOf(series, fields []byte, taken time.Time) int64 {
	point := influxPoint{series: maphash.Bytes(w.seed, series), at: taken.UnixNano()}
	line := influxLine{influxPoint: point, fields: maphash.Bytes(w.seed, fields)}
	shift, isCopy := w.shifts.Get(line)
	if !isCopy {
		shift, _ = w.counts.Get(point)
		w.counts.Set(point, shift+1)
		w.shifts.Set(line, shift)
	}
	return point.at + shift
}

// appendSeries appends the measurement and the tags, in the order of their names.
func appendSeries(b []byte, r *station.Result, sample int, stale bool) []byte {
	b = appendName(b, string(r.Message.Format()))
	if r.Damaged() {
		b = append(b, ",damaged=true"...)
	}
	if sample != 0 {
		b = strconv.AppendInt(append(b, ",sample="...), int64(sample), 10)
	}
	if spacecraft := r.Spacecraft(); spacecraft != "" {
		b = appendName(append(b, ",spacecraft="...), spacecraft)
	}
	if stale {
		b = append(b, ",stale=true"...)
	}
	return appendName(append(b, ",type="...), r.Message.Type())
}

// appendFields appends the fields of the stale readings or of the others, each behind a comma.
func appendFields(b []byte, readings []satcodec.Reading, stale bool) []byte {
	for i := range readings {
		r := &readings[i]
		if r.Stale != stale {
			continue
		}
		switch {
		case isFinite(r.Value):
			b = appendKey(b, r.Name, numberEnding(r.Name))
			b = appendNumber(b, r)
		case r.Raw.Encoding != 0 && isFinite(r.Raw.Float64()):
			b = appendKey(b, r.Name, rawEndingAmong(r.Name, readings))
			b = strconv.AppendFloat(b, r.Raw.Float64(), 'g', -1, 64)
		}
		if text := cmp.Or(r.Text, exactDigits(r)); text != "" {
			b = appendKey(b, r.Name, textEnding)
			b = appendString(b, text)
		}
	}
	return b
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func appendNumber(b []byte, r *satcodec.Reading) []byte {
	if r.Raw.Encoding.IsFloat() {
		return strconv.AppendFloat(b, r.Value, 'g', -1, 64) // the digits that JSON has
	}
	return r.AppendValue(b)
}

// exactDigits returns a count that a float would round, and else "".
func exactDigits(r *satcodec.Reading) string {
	const mostExact = 1 << 53
	isCount := r.Raw.Encoding != 0 && !r.Raw.Encoding.IsFloat()
	isCalibrated := r.HasValue() && r.Value != r.Raw.Float64()
	if isCount && !isCalibrated && math.Abs(r.Raw.Float64()) >= mostExact {
		return r.Raw.String()
	}
	return ""
}
