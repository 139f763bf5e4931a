package eseo_test

import (
	"encoding"
	"encoding/binary"
	"hash/crc32"
	"path/filepath"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
)

func sealed(parts ...[]byte) []byte {
	file := slices.Concat(parts...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

// The files are written out from the description of version 1, which every release must read.
func TestSavedAssemblers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "saved")
	var orbit, orbitAgain eseo.OrbitAssembler
	testkit.OK(t, orbit.UnmarshalBinary(sealed([]byte("satcodec eseo-orbit 1\n\x00\x02\x2A"), make([]byte, 199))))
	testkit.OK(t, orbit.Save(path))
	testkit.OK(t, orbitAgain.Load(path))
	testkit.Equal(t, len(orbitAgain.Missing()), 95)
	testkit.Equal(t, orbitAgain.Records()[10].ProcessorTemperature, 42)

	var science, scienceAgain eseo.ScienceAssembler
	testkit.Fails(t, science.Load(path), satcodec.ErrSyntax, "eseo-orbit", "eseo-science")
	testkit.OK(t, science.UnmarshalBinary(sealed([]byte("satcodec eseo-science 1\n\x01\x04\x2A"), make([]byte, 251))))
	testkit.OK(t, science.Save(path))
	testkit.OK(t, scienceAgain.Load(path))
	testkit.Equal(t, scienceAgain.Bytes()[260*252], 42)
	testkit.Fails(t, science.UnmarshalBinary(sealed([]byte("satcodec eseo-science 1\n\x01\x05"), make([]byte, 252))), satcodec.ErrRange, "261")
	testkit.Fails(t, orbit.UnmarshalBinary(sealed([]byte("satcodec eseo-orbit 2\n"))), satcodec.ErrSyntax, "eseo-orbit 2")
}

func FuzzSavedAssemblers(f *testing.F) {
	f.Add(make([]byte, 202))
	f.Add(make([]byte, 254))
	f.Fuzz(func(t *testing.T, pieces []byte) {
		for kind, a := range map[string]interface {
			encoding.BinaryMarshaler
			encoding.BinaryUnmarshaler
		}{"orbit": new(eseo.OrbitAssembler), "science": new(eseo.ScienceAssembler)} {
			file := sealed([]byte("satcodec eseo-"+kind+" 1\n"), pieces)
			if !testkit.Refused(t, a.UnmarshalBinary(file)) {
				testkit.Equal(t, testkit.Must(a.MarshalBinary()), file)
			}
		}
	})
}

func TestDebugFramesAndRotation(t *testing.T) {
	frame := append([]byte{0xC0 + 40, 0x04, 75}, make([]byte, 253)...)
	frame[56] = 'x'
	debug := testkit.Must(eseo.Decode(frame)).Payload.(*eseo.Debug)
	testkit.Near(t, debug.Common().DCDCVoltage.Volts(), 7.5, 0)
	testkit.Equal(t, debug.Payload(), frame[56:])
	record := eseo.OrbitRecord{Rotation: 0x3FC00000}
	testkit.Equal(t, record.RotationDegreesPerSecond(), 1.5)
	record.SetRotationDegreesPerSecond(2)
	testkit.Equal(t, record.Rotation, 0x40000000)
}
