package schema

import "github.com/satcodec/satcodec"

// Evidence implements [satcodec.Definition].
func (d *Definition) Evidence(frame []byte) int {
	if !d.screen.passes(frame) {
		return 0
	}
	m := d.borrow()
	m.parse(d, frame, false)
	if d.screen.checksInstances && !m.failed {
		m.collectReadings()
	}
	bits := m.checkedBits
	if m.failed && m.failure.cause == failedCheck {
		bits = 0
	}
	d.machines.Put(m)
	if bits < 8*satcodec.LeastEvidence {
		return 0
	}
	return bits / 8
}
