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

func parseRaw(e satcodec.Encoding, data []byte) (raw satcodec.Raw, err error) {
	raw.Encoding = e
	switch e {
	case satcodec.Float:
		var f float32
		err = lossless.Unmarshal(data, &f)
		raw.Bits = uint64(math.Float32bits(f))
	case satcodec.Double:
		var f float64
		err = lossless.Unmarshal(data, &f)
		raw.Bits = math.Float64bits(f)
	case satcodec.Signed:
		var n int64
		err = lossless.Unmarshal(data, &n)
		raw.Bits = uint64(n)
	default:
		err = lossless.Unmarshal(data, &raw.Bits)
	}
	return raw, err
}
