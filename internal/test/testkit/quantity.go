package testkit

import (
	"reflect"
	"strings"

	"github.com/satcodec/satcodec"
)

// Quantities checks each field of the structs that has an accessor and a
// setter: the setter must undo the accessor, and refuse an absurd value.
func Quantities(t T, structs ...any) {
	t.Helper()
	for _, s := range structs {
		v := reflect.ValueOf(s).Elem()
		for i := range v.NumField() {
			field := v.Field(i).Addr()
			for j := range field.NumMethod() {
				name, isSetter := strings.CutPrefix(field.Type().Method(j).Name, "Set")
				set, takesValue := field.Method(j).Interface().(func(float64) error)
				if !isSetter || !takesValue {
					continue
				}
				count := reflect.ValueOf(120).Convert(field.Type().Elem())
				OK(t, set(count.MethodByName(name).Call(nil)[0].Float()))
				Equal(t, field.Elem().Interface(), count.Interface())
				Fails(t, set(1e12), satcodec.ErrRange, count.Type().Name())
			}
		}
	}
}
