package readingjson

import (
	"encoding/json"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/lossless"
)

// Parse reads an array of readings that [Append] wrote whole.
func Parse(data []byte) ([]satcodec.Reading, error) {
	var list []struct {
		Name, Alias, Encoding, Text string
		Raw                         json.RawMessage
		Value                       *float64
		Unit                        satcodec.Unit
		Sample                      int
		Time                        time.Time
		Stale                       bool
	}
	if err := json.Unmarshal(data, &list); err != nil {
		return nil, err
	}
	var readings []satcodec.Reading
	for _, in := range list {
		r := satcodec.Reading{
			Name: in.Name, Alias: in.Alias, Value: math.NaN(), Unit: in.Unit, Text: in.Text, Sample: in.Sample, Time: in.Time, Stale: in.Stale,
		}
		if in.Value != nil {
			r.Value = *in.Value
		}
		if e := slices.Index(encodings[:], in.Encoding); e > 0 {
			var err error
			if r.Raw, err = parseRaw(satcodec.Encoding(e), in.Raw); err != nil {
				return nil, err
			}
		}
		readings = append(readings, r)
	}
	return readings, nil
}

func parseRaw(e satcodec.Encoding, data []byte) (satcodec.Raw, error) {
	if e == satcodec.Float {
		var f float32
		err := lossless.Unmarshal(data, &f)
		return satcodec.Raw{Encoding: e, Bits: uint64(math.Float32bits(f))}, err
	}
	var n int64
	err := lossless.Unmarshal(data, &n)
	return satcodec.Raw{Encoding: e, Bits: uint64(n)}, err
}
