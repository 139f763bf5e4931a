package detect_test

import (
	"encoding/json"
	"testing"
	"testing/fstest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/internal/test/testkit"
	"github.com/satcodec/satcodec/layout/ksy"
)

func defined(name, text string, callSigns ...string) satcodec.Satellite {
	s := testkit.Must(ksy.Load(fstest.MapFS{name: {Data: []byte(text)}}, name))
	if callSigns != nil {
		s.CallSign, s.OtherCallSigns = callSigns[0], callSigns[1:]
	}
	return s
}

func withBuiltin(others ...satcodec.Satellite) detect.Decoder {
	return detect.Decoder{Set: testkit.Must(detect.NewSet(append(others, detect.Builtin()...)...))}
}

func TestWhichDefinitionTakesAFrame(t *testing.T) {
	const power = testkit.BeaconHeader + "01 00 00 2a"
	loose, anything := defined("loose", testkit.Beacon("")), defined("anything", "meta: {id: a}")
	mine, twin := defined("mine", testkit.Beacon("MYSAT1")), defined("twin", testkit.Beacon("MYSAT1"))
	other := defined("other", testkit.Beacon("OTHER1"))
	weaker := defined("weaker", "meta: {id: a}\nseq: [{contents: [0x86, 0xa2, 0x40, 0x40]}]")
	bound := defined("bound", testkit.Beacon(""), "ELSE-1", "MYSAT1")
	eseoFrame := testkit.Must(eseo.Messages()[0].AppendBinary(nil))
	for name, c := range map[string]struct {
		set   []satcodec.Satellite
		frame []byte
		want  string // a satellite, or the words of an error
	}{
		"one takes any frame":           {[]satcodec.Satellite{loose}, testkit.Hex(power), "loose"},
		"but not one with a checksum":   {[]satcodec.Satellite{anything}, testkit.Hex(testkit.UoSATSample), "uosat"},
		"one beats a mere size":         {[]satcodec.Satellite{anything}, eseoFrame, "anything"},
		"unless it refuses":             {[]satcodec.Satellite{mine}, eseoFrame, "eseo"},
		"one gives its own error":       {[]satcodec.Satellite{other}, testkit.Hex(power), `other: source at offset 7: bad syntax: found "MYSAT1"`},
		"several need evidence":         {[]satcodec.Satellite{loose, other}, testkit.Hex(power), "name it with -sat"},
		"a size is no damage":           {[]satcodec.Satellite{loose, other}, make([]byte, len(eseoFrame)), "name it with -sat"},
		"constants are evidence":        {[]satcodec.Satellite{loose, other, mine}, testkit.Hex(power), "mine"},
		"more of them win":              {[]satcodec.Satellite{weaker, mine}, testkit.Hex(power), "mine"},
		"a tie names both":              {[]satcodec.Satellite{mine, twin, weaker}, testkit.Hex(power), `fits "mine" and "twin" equally`},
		"a call sign beats constants":   {[]satcodec.Satellite{mine, bound}, testkit.Hex(power), "bound"},
		"a cut frame gets its error":    {[]satcodec.Satellite{loose, mine}, testkit.Hex("00" + testkit.BeaconHeader), "mine: kind at offset 17"},
		"a KISS byte before call signs": {[]satcodec.Satellite{loose}, testkit.Hex("00" + power), "loose"},
		"a whole KISS frame":            {[]satcodec.Satellite{loose, mine}, testkit.Hex("c000" + power + "c0"), "mine"},
		"a KISS byte before constants":  {[]satcodec.Satellite{weaker}, testkit.Hex("00 86a24040"), "weaker"},
	} {
		t.Run(name, func(t *testing.T) {
			d := withBuiltin(c.set...)
			r, err := d.Decode(c.frame)
			if testkit.Refused(t, err) {
				testkit.Contains(t, err.Error(), c.want)
				testkit.Contains(t, c.want, " ")
				return
			}
			testkit.Equal(t, string(r.Message.Format()), c.want)
			again, err := d.DecodeJSON(testkit.Must(json.Marshal(r)))
			testkit.OK(t, err)
			testkit.Equal(t, testkit.Must(detect.Encode(again)), c.frame)
		})
	}
}

func TestANamedDefinitionNeedsNoEvidence(t *testing.T) {
	d := withBuiltin(defined("loose", testkit.Beacon("")), defined("mine", testkit.Beacon("MYSAT1")))
	d.Format = "loose"
	r, err := d.Decode(testkit.Hex(testkit.BeaconHeader + "01 00 00"))
	testkit.OK(t, err)
	testkit.Equal(t, string(r.Message.Format())+" "+r.Message.Type(), "loose power")
	_, err = d.DecodeJSON([]byte(`{"satellite":"loose","type":"powder","message":{}}`))
	testkit.Fails(t, err, satcodec.ErrUnknown, "one of beacon, power, note, never")
}
