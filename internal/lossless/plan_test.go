package lossless_test

import (
	"testing"

	"github.com/satcodec/satcodec/internal/lossless"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

type (
	Left  struct{ A, B int }
	Right struct{ B, C int }
	chain struct{ Next *chain }
)

func TestHiddenEmbeddedFieldsHaveTheirSelector(t *testing.T) {
	type both struct {
		Left
		Right
		C int
	}
	value := both{Left{1, 2}, Right{3, 4}, 5}
	text := lossless.Append(nil, value)
	testkit.Equal(t, string(text), `{"A":1,"Left.B":2,"Right.B":3,"Right.C":4,"C":5}`)
	var again both
	testkit.OK(t, lossless.Unmarshal(text, &again))
	testkit.Equal(t, again, value)
}

func TestHides(t *testing.T) {
	type skipped struct {
		A int `json:"-"`
	}
	var hiding []string
	for _, c := range []struct {
		name  string
		value any
	}{
		{"exported", new(Left)},
		{"recursive", new(chain)},
		{"unexported", struct{ List []struct{ a int } }{}},
		{"skipped", new(skipped)},
	} {
		if lossless.Hides(c.value) {
			hiding = append(hiding, c.name)
		}
	}
	testkit.Equal(t, hiding, []string{"unexported", "skipped"})
}
