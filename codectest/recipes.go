package codectest

import (
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/uosat"
)

// applyRecipe adds to the subject of one of the five satellites what its value does
// not say. The vectors of a version must never change, so neither may a recipe.
func applyRecipe(s *subject) {
	switch s.format {
	case aistech.Format:
		s.templates = aistechTemplates
		s.inspect = inspectAistech
		s.damage = damageAistech
	case eseo.Format:
		s.templates = eseoTemplates
		s.damage = damageESEO
	case origami.Format:
		s.damage = damageOrigami
	case painani.Format:
		s.templates = painaniTemplates
		s.inspect = inspectPainani
		s.damage = damagePainani
	case uosat.Format:
		s.templates = uosatTemplates
		s.damage = damageUoSAT
		s.cut = cutUoSAT
	}
}

func damageOrigami(_ *random, frame []byte) []judgedFrame { return leftovers(frame, Reject) }
