package fuzzing

import (
	"testing"

	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/uosat"
)

func adapter(frame []byte) (codectest.Values, error) {
	volts, err := Battery(frame)
	if len(volts) != 1 {
		return nil, err // a channel with several samples has other keys
	}
	return codectest.Values{"BatteryVoltage": codectest.Number(volts[0])}, nil
}

// try repairs the CRC, without which a fuzzer would hardly get past it.
func try(input []byte) error {
	frame, err := codectest.Repair(uosat.Format, input)
	if err != nil {
		return err
	}
	return codectest.TestFrame(uosat.Format, frame, adapter)
}

// FuzzBattery passes on its seeds, and is meant to fail when it is fuzzed.
func FuzzBattery(f *testing.F) {
	codectest.Seed(f, uosat.Format)
	f.Fuzz(func(t *testing.T, input []byte) {
		if err := try(input); err != nil {
			t.Fatal(err)
		}
	})
}

// No reference vector has an item of type 8, so it takes a fuzzer to find the fault.
func TestOnlyFuzzingFindsTheFault(t *testing.T) {
	if err := codectest.TestDecoder(uosat.Format, adapter); err != nil {
		t.Fatal(err)
	}
	// Channel 26, an item of type 8, and a sample that is still channel 26's.
	input := []byte{0, 0, 0, 0, 26, 0x20, 0, 0x80, 1, 0, 2, 0, 0, 0}
	if try(input) == nil {
		t.Error("the fault went unnoticed")
	}
}
