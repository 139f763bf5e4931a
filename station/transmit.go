package station

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/detect"
	"github.com/satcodec/satcodec/internal/fault"
	"github.com/satcodec/satcodec/radio"
)

// Downlink returns the signal to send a result on. Set the fields of wanted that you
// want to choose. The others come from the first of the satellite's downlinks that
// agrees with them. For a frame of no known satellite, wanted must have a link.
// [Recording.Signals], if set, take the place of the downlinks.
func (o Options) Downlink(r *Result, wanted satcodec.Signal) (satcodec.Signal, error) {
	own := o.Recording.Signals
	if own == nil && r.Message != nil {
		satellite, err := o.Decoder.Set.Lookup(r.Message.Format())
		if err != nil {
			return satcodec.Signal{}, err
		}
		own = satellite.Downlinks
	}
	if len(own) == 0 && wanted.Link == "" {
		return satcodec.Signal{}, layer.Syntax("Link", fault.None, "a frame with no known downlink", "a link to send it on")
	}
	if fitting := radio.Narrow(own, wanted); len(fitting) > 0 {
		return fitting[0], nil
	}
	if wanted.Link == "" {
		wanted.Link = own[0].Link
	}
	signal := radio.UsualSignalIn(o.Links, wanted)
	if l, _ := o.links().Lookup(signal.Link); l.CarriesAX25 && len(own) > 0 {
		signal.Addresses = own[0].Addresses
	}
	return signal, radio.ValidateSignalIn(o.Links, signal)
}

// OnAir returns the result as it is sent on a signal: the text of Morse code, or a
// frame for the link.
//
// KISS never goes over the air, and HDLC adds its own FCS, so these layers of the
// envelope are left out. A message with no AX.25 header gets the signal's addresses,
// if it has any.
func (r *Result) OnAir(signal satcodec.Signal) ([]byte, error) {
	if signal.Modulation == satcodec.CW {
		keyed, ok := r.Message.(satcodec.Keyed)
		if !ok {
			found := "a frame"
			if r.Message != nil {
				found += " of " + string(r.Message.Format())
			}
			return nil, layer.Unfit("Message", fault.None, found, "one that is sent in Morse code, as origami's is")
		}
		text, err := keyed.KeyedText()
		return []byte(text), err
	}
	if r.Message == nil {
		return r.Frame, nil
	}
	sent := r.Decoded()
	sent.Envelope.Delimited, sent.Envelope.KISS, sent.Envelope.FCS = false, nil, false
	frame, err := detect.Encode(sent)
	if err != nil || sent.Envelope.AX25 != nil || signal.Addresses == "" {
		return frame, err
	}
	header, err := ax25.ParseMonitor(signal.Addresses + ":")
	if err != nil {
		return nil, err
	}
	if comesFrom(frame, header.Source) {
		return frame, nil // the message has a header of its own
	}
	sent.Envelope.AX25 = header
	return detect.Encode(sent)
}

func comesFrom(frame []byte, source ax25.Address) bool {
	f, err := ax25.Decode(frame)
	return err == nil && f.Source.String() == source.String()
}
