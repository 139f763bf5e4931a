package audio

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/fault"
)

const (
	sigMF fault.Layer = "sigmf"
	// mostSigMFBytes bounds the metadata, which may have many annotations.
	mostSigMFBytes = 32 << 20
	// mostCaptureSkew is how far a later capture's time may lie from that of its place in the samples.
	mostCaptureSkew = 100 * time.Millisecond
)

// SigMFPair returns the paths of a SigMF recording's two files, given that of either.
func SigMFPair(path string) (metadata, data string, ok bool) {
	metadata, data = ".sigmf-meta", ".sigmf-data"
	if ending := extension(path); ending != metadata && ending != data {
		return "", "", false
	}
	ending := filepath.Ext(path)
	if ending == strings.ToUpper(ending) {
		metadata, data = strings.ToUpper(metadata), strings.ToUpper(data)
	}
	stem := strings.TrimSuffix(path, ending)
	if strings.EqualFold(ending, data) {
		return stem + metadata, path, true
	}
	return path, stem + data, true
}

type sigMFGlobal struct {
	Datatype      string  `json:"core:datatype"`
	Rate          float64 `json:"core:sample_rate"`
	Channels      float64 `json:"core:num_channels"`
	Offset        float64 `json:"core:offset"`
	TrailingBytes float64 `json:"core:trailing_bytes"`
}

type sigMFCapture struct {
	SampleStart float64 `json:"core:sample_start"`
	Datetime    string  `json:"core:datetime"`
	HeaderBytes float64 `json:"core:header_bytes"`
}

// ReadSigMF reads a .sigmf-meta file, and returns the layout of its .sigmf-data file. rate is
// used if the metadata states none, and may be 0. It refuses what a [Layout] cannot describe,
// such as big-endian samples, or captures with a pause between them.
func ReadSigMF(metadata io.Reader, rate int) (Layout, error) {
	text, err := io.ReadAll(io.LimitReader(metadata, mostSigMFBytes+1))
	if err != nil {
		return Layout{}, err
	}
	if len(text) > mostSigMFBytes {
		return Layout{}, sigMF.New(satcodec.ErrLength, "", fault.None, "more metadata", fmt.Sprintf("%d MiB at most", mostSigMFBytes>>20))
	}
	var file struct {
		Global   sigMFGlobal    `json:"global"`
		Captures []sigMFCapture `json:"captures"`
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	if err := json.Unmarshal(text, &file); err != nil {
		return Layout{}, explainJSON(err, text)
	}
	if file.Global.Rate == 0 {
		file.Global.Rate = float64(rate)
	}
	format, err := file.Global.format()
	if err != nil {
		return Layout{}, err
	}
	start, err := file.Global.start(file.Captures)
	if err != nil {
		return Layout{}, err
	}
	return Layout{Format: format, Start: start}, nil
}

func explainJSON(err error, text []byte) error {
	var wrongType *json.UnmarshalTypeError
	if errors.As(err, &wrongType) {
		return sigMF.Syntax(wrongType.Field, fault.None, "a JSON "+wrongType.Value, "the type that SigMF gives it")
	}
	found := "bad JSON"
	var syntax *json.SyntaxError
	if errors.As(err, &syntax) {
		found += fmt.Sprintf(" in line %d", 1+bytes.Count(text[:syntax.Offset], []byte("\n")))
	}
	return sigMF.Syntax("", fault.None, found+" ("+satcodec.Text(err.Error()).String()+")", "metadata as JSON in UTF-8")
}

// sigMFTypes has the datatypes, without the c of complex or the r of real.
var sigMFTypes = map[string]SampleType{
	"u8": U8, "u8_le": U8, "i8": S8, "i8_le": S8, "i16_le": S16, "i32_le": S32, "f32_le": F32, "f64_le": F64,
}

func (g sigMFGlobal) format() (Format, error) {
	var f Format
	if name, isComplex := strings.CutPrefix(g.Datatype, "c"); isComplex {
		f = Format{Channels: 2, Samples: sigMFTypes[name]}
	} else if name, isReal := strings.CutPrefix(g.Datatype, "r"); isReal {
		f = Format{Channels: 1, Samples: sigMFTypes[name]}
	}
	switch {
	case f.Samples == "":
		return f, sigMF.New(satcodec.ErrUnknown, "core:datatype", fault.None, fault.Quote(g.Datatype),
			"c or r, and then u8, i8, i16_le, i32_le, f32_le or f64_le")
	case g.Channels != 0 && g.Channels != 1:
		return f, sigMF.Syntax("core:num_channels", fault.None, fmt.Sprint(g.Channels), "1")
	case g.TrailingBytes != 0:
		return f, sigMF.Syntax("core:trailing_bytes", fault.None, fmt.Sprint(g.TrailingBytes), "a file of samples alone")
	case g.Rate != 0 && (g.Rate < MinRate || g.Rate > MaxRate):
		return f, sigMF.New(satcodec.ErrRange, "core:sample_rate", fault.None, fmt.Sprintf("%.10g", g.Rate), fmt.Sprintf("%d to %d", MinRate, MaxRate))
	}
	f.Rate = int(math.Round(g.Rate))
	return f, nil
}

// start returns the time of the first sample, on which all the captures must agree.
func (g sigMFGlobal) start(captures []sigMFCapture) (start time.Time, err error) {
	for i, capture := range captures {
		field := fmt.Sprintf("captures[%d].", i)
		if capture.HeaderBytes != 0 {
			return start, sigMF.Syntax(field+"core:header_bytes", fault.None, fmt.Sprint(capture.HeaderBytes), "a file of samples alone")
		}
		if capture.Datetime == "" || g.Rate == 0 {
			continue
		}
		t, err := parseDatetime(capture.Datetime)
		if err != nil {
			return start, sigMF.Syntax(field+"core:datetime", fault.None, fault.Quote(capture.Datetime), "a time such as 2024-03-05T12:34:56Z")
		}
		// Captures count from core:offset, unless the first shows that its writer counts from 0.
		samples := capture.SampleStart
		if captures[0].SampleStart >= g.Offset {
			samples -= g.Offset
		}
		nanoseconds := samples / g.Rate * float64(time.Second)
		if nanoseconds < 0 || nanoseconds >= math.MaxInt64 {
			return start, sigMF.Syntax(field+"core:sample_start", fault.None, fmt.Sprint(capture.SampleStart), "a place in the samples")
		}
		t = t.Add(-time.Duration(nanoseconds))
		if start.IsZero() {
			start = t
		}
		if skew := t.Sub(start); skew.Abs() > mostCaptureSkew {
			return start, sigMF.Syntax(field+"core:datetime", fault.None, "a jump of "+skew.String(), "captures with no pause between them")
		}
	}
	return start, nil
}

// parseDatetime also takes the forms that scripts write. A time with no zone is UTC, since
// SigMF allows no other.
func parseDatetime(text string) (t time.Time, err error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05"} {
		t, err = time.Parse(layout, strings.Replace(text, " ", "T", 1))
		if err == nil {
			break
		}
	}
	return t.UTC(), err
}
