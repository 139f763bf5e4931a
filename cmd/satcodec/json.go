package main

import (
	"bufio"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/readingjson"
)

// A jsonPrinter writes an object a line, for failures too.
type jsonPrinter struct {
	w   *bufio.Writer
	buf []byte
}

func (p *jsonPrinter) print(_ *item, r *detect.Result, readings []satcodec.Reading) (err error) {
	if p.buf, err = r.AppendJSON(p.buf[:0], readings); err == nil {
		p.end("\n")
	}
	return err
}

func (p *jsonPrinter) failure(it *item, report string) {
	p.buf = lossless.AppendString(append(p.buf[:0], `{"error":`...), report)
	if !it.received.IsZero() {
		p.buf = readingjson.AppendTime(append(p.buf, `,"received":`...), it.received)
	}
	if len(it.data) > 0 {
		p.buf = lossless.AppendHex(append(p.buf, `,"hex":`...), it.data)
	}
	p.end("}\n")
}

func (p *jsonPrinter) end(s string) {
	p.buf = append(p.buf, s...)
	_, _ = p.w.Write(p.buf) // the job notices a failure
}
