package codectest_test

import (
	"errors"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/aistech"
	"github.com/satcodec/satcodec/ax25"
	"github.com/satcodec/satcodec/ax25/kiss"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/ccsds/pus"
	"github.com/satcodec/satcodec/codectest"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/eseo"
	"github.com/satcodec/satcodec/origami"
	"github.com/satcodec/satcodec/painani"
	"github.com/satcodec/satcodec/radio"
	"github.com/satcodec/satcodec/uosat"
)

func decode(format satcodec.Format, frame []byte) (satcodec.Message, error) {
	switch format {
	case aistech.Format:
		return aistech.Decode(frame)
	case eseo.Format:
		return eseo.Decode(frame)
	case origami.Format:
		return origami.Decode(frame)
	case uosat.Format:
		return uosat.Decode(frame)
	}
	return painani.Decode(frame)
}

// A plant changes the readings of a message, as a fault would.
type plant func(frame []byte, m satcodec.Message, readings []satcodec.Reading)

// reference is the library as a decoder under test.
func reference(format satcodec.Format, fault plant) codectest.Decoder {
	if layer := layerDecoder(format); layer != nil {
		return layer
	}
	return func(frame []byte) (codectest.Values, error) {
		m, err := decode(format, frame)
		if err != nil {
			return nil, err
		}
		readings := m.AppendReadings(nil)
		if fault != nil {
			fault(frame, m, readings)
		}
		values := make(codectest.Values, len(readings))
		for _, r := range readings {
			switch {
			case r.HasValue():
				values[r.Key()] = codectest.Number(r.Value)
			case r.Raw.Encoding != 0:
				values[r.Key()] = codectest.Number(r.Raw.Float64())
			default:
				values[r.Key()] = codectest.Text(r.Text)
			}
		}
		return values, nil
	}
}

func layerDecoder(format satcodec.Format) codectest.Decoder {
	link, _ := radio.LookupLink(format) // the zero Link, if the format is no link
	switch {
	case format == ax25.Format:
		return decodeAX25
	case format == kiss.Format:
		return valuesOf(kiss.Decode, func(f *kiss.Frame) codectest.Values {
			return codectest.Values{"Port": codectest.Number(f.Port), "Command": codectest.Number(f.Command), "Data": codectest.Bytes(f.Data)}
		})
	case format == csp.Format:
		return valuesOf(csp.Decode, cspValues)
	case format == codectest.FormatCSP2:
		return valuesOf(csp.Codec{Version: csp.V2}.Decode, cspValues)
	case format == ccsds.Format:
		return valuesOf(ccsds.Decode, func(p *ccsds.Packet) codectest.Values {
			h := p.Header
			return codectest.Values{
				"Header.Telecommand": codectest.Bool(h.Telecommand), "Header.SecondaryHeader": codectest.Bool(h.SecondaryHeader),
				"Header.APID": codectest.Number(h.APID), "Header.SequenceFlags": codectest.Number(h.SequenceFlags),
				"Header.SequenceCount": codectest.Number(h.SequenceCount), "Data": codectest.Bytes(p.Data),
			}
		})
	case format == codectest.FormatPUS:
		return valuesOf(decodeEditionC, func(p *pus.Packet) codectest.Values {
			h, s := p.Primary, p.Secondary
			return codectest.Values{
				"Telecommand": codectest.Bool(h.Telecommand), "SecondaryHeader": codectest.Bool(h.SecondaryHeader), "APID": codectest.Number(h.APID),
				"SequenceFlags": codectest.Number(h.SequenceFlags), "SequenceCount": codectest.Number(h.SequenceCount),
				"Version": codectest.Number(s.Version), "Status": codectest.Number(s.Status), "Service": codectest.Number(s.Service),
				"Subtype": codectest.Number(s.Subtype), "Counter": codectest.Number(s.Counter), "Process": codectest.Number(s.Process),
				"Data": codectest.Bytes(p.Data),
			}
		})
	case format == "tm":
		return plainTM{}.decode
	case format == "aos":
		return plainAOS{}.decode
	case format == "tc":
		return plainTC{}.decode
	case format == codectest.FormatCLTU:
		return plainCLTU{}.decode
	case link.NewDeframer != nil:
		return linkDecoder(link)
	}
	return nil
}

func linkDecoder(l radio.Link) codectest.Decoder {
	return func(bits []byte) (codectest.Values, error) {
		for _, frame := range l.NewDeframer().PushBits(bits) {
			if frame.Err == nil {
				return codectest.Values{"Data": codectest.Bytes(frame.Data)}, nil
			}
		}
		return nil, errors.New("no frame")
	}
}

func valuesOf[T any](decode func([]byte) (T, error), values func(T) codectest.Values) codectest.Decoder {
	return func(frame []byte) (codectest.Values, error) {
		v, err := decode(frame)
		if err != nil {
			return nil, err
		}
		return values(v), nil
	}
}

// decodeEditionC checks the version, which package pus leaves to the mission.
func decodeEditionC(b []byte) (*pus.Packet, error) {
	p, err := pus.Codec{}.Decode(b)
	if err == nil && p.Secondary.Version != 2 {
		return nil, fmt.Errorf("PUS version %d", p.Secondary.Version)
	}
	return p, err
}

func cspValues(p *csp.Packet) codectest.Values {
	h := p.Header
	return codectest.Values{
		"Header.Priority": codectest.Number(h.Priority), "Header.Source": codectest.Number(h.Source), "Header.Destination": codectest.Number(h.Destination),
		"Header.SourcePort": codectest.Number(h.SourcePort), "Header.DestinationPort": codectest.Number(h.DestinationPort),
		"Header.Flags": codectest.Number(h.Flags), "Data": codectest.Bytes(p.Data),
	}
}

func decodeAX25(frame []byte) (codectest.Values, error) {
	f, err := ax25.Decode(frame)
	if err != nil {
		return nil, err
	}
	v := codectest.Values{
		"Command": codectest.Bool(f.Command), "Response": codectest.Bool(f.Response), "Type": codectest.Text(f.Type.String()),
		"NR": codectest.Number(f.NR), "NS": codectest.Number(f.NS), "PollFinal": codectest.Bool(f.PollFinal),
		"PID": codectest.Number(f.PID), "Info": codectest.Bytes(f.Info),
	}
	address := func(name string, a ax25.Address) {
		v[name+".Call"], v[name+".SSID"] = codectest.Text(a.Call.String()), codectest.Number(a.SSID)
	}
	address("Destination", f.Destination)
	address("Source", f.Source)
	for i, d := range f.Digipeaters {
		address(fmt.Sprintf("Digipeaters[%d].Address", i), d.Address)
		v[fmt.Sprintf("Digipeaters[%d].Repeated", i)] = codectest.Bool(d.Repeated)
	}
	return v, nil
}
