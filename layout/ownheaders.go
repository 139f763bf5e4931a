package layout

import (
	"reflect"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/csp"
)

// Headers are those that say who sent a message, and to whom. One that is absent is nil.
type Headers struct {
	AX25 *ax25.Frame
	CSP  *csp.Header
}

// OwnHeaders returns a copy of a message, and the headers that are part of that copy: its fields
// with the tag header. Changing them gives the copy other addresses. A message that has none is
// returned as it is.
func OwnHeaders(m satcodec.Message) (satcodec.Message, Headers) {
	if reflect.Indirect(reflect.ValueOf(m)).Kind() != reflect.Struct {
		return m, Headers{}
	}
	var own Headers
	copied := clone(m)
	message := reflect.ValueOf(copied).Elem()
	for i := range message.NumField() {
		f := message.Type().Field(i)
		if !f.IsExported() || f.Tag.Get("header") == "" {
			continue
		}
		switch header := message.Field(i).Addr().Interface().(type) {
		case *ax25.Frame:
			own.AX25 = header
		case *csp.Header:
			own.CSP = header
		}
	}
	if own == (Headers{}) {
		return m, own
	}
	return copied, own
}
