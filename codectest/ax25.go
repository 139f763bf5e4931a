package codectest

import (
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/ax25"
)

const (
	ax25CallSize    = 6
	ax25AddressSize = ax25CallSize + 1
	// ax25LastAddress is the low bit of an address's last byte. It is clear in all other bytes.
	ax25LastAddress = 0x01
	ax25EscapePID   = 0xFF
)

func ax25Subject() *subject {
	return &subject{
		format:       ax25.Format,
		templates:    ax25Templates,
		inspect:      inspectAX25,
		seal:         slices.Clip[[]byte], // with no FCS, there is nothing to put right
		damage:       damageAX25,
		damageSince2: damageAX25Source,
		cut:          cutAX25,
	}
}

func ax25Templates(*random) []template {
	frame := func(variant, monitor string, infoSize int) template {
		f := ignoreError(ax25.ParseMonitor(monitor))
		f.Info = make([]byte, infoSize)
		return template{typeName: f.Type.String(), variant: variant, content: ignoreError(ax25.Encode(f))}
	}
	all := []template{
		frame("", "UOSAT3-11>TLM:", 32),
		frame("with two digipeaters", "N0CALL>CQ,RELAY*,WIDE2-1:", 8),
		frame("", "N0CALL>N1CALL <I S0 R0>:", 16),
		frame("", "N0CALL>N1CALL <RR R0>:", 0),
		frame("", "N0CALL>N1CALL <SABM>:", 0),
		realisticOnly(frame("with no information", "N0CALL>CQ:", 0)),
		realisticOnly(frame("with 256 bytes of information", "N0CALL>CQ:", 256)),
		realisticOnly(frame("with eight digipeaters", "N0CALL>CQ,A,B,C,D,E,F,G,H:", 8)),
		realisticOnly(frame("with a blank digipeater", "N0CALL>CQ,:", 8)),
	}
	for _, t := range []ax25.Type{ax25.RNR, ax25.REJ, ax25.SREJ, ax25.DM, ax25.DISC, ax25.UA, ax25.SABME, ax25.XID, ax25.TEST} {
		monitor := fmt.Sprintf("N0CALL>N1CALL <%v>:", t)
		all = append(all, realisticOnly(frame("", monitor, 0)))
	}
	return append(all, realisticOnly(frame("", "N0CALL>N1CALL <FRMR>:", 3)))
}

func inspectAX25(_ string, content []byte) (view, error) {
	f, err := ax25.Decode(content)
	if err != nil {
		return view{}, err
	}
	b := newViewBuilder(f.Type.String(), content)
	addAX25Address(b, "Destination", "Command", f.Destination)
	addAX25Address(b, "Source", "Response", f.Source)
	for i, d := range f.Digipeaters {
		name := fmt.Sprintf("Digipeaters[%d]", i)
		addAX25Address(b, name+".Address", name+".Repeated", d.Address)
	}
	b.text("Type", b.typeName)
	addAX25Control(b, f.Type)
	if f.Type == ax25.I || f.Type == ax25.UI {
		b.number("PID", 8)
	}
	if f.PID == ax25EscapePID {
		b.doubt = "the standard makes the PID FF an escape"
	}
	b.payload("Info", len(f.Info))
	return b.view, nil
}

// addAX25Address takes the name of the address, and that of the top bit of its last byte.
func addAX25Address(b *viewBuilder, name, flagName string, a ax25.Address) {
	b.text(name+".Call", a.Call.String())
	b.skip(8 * ax25CallSize)
	b.number(flagName, 1)
	b.skip(2) // reserved
	b.number(name+".SSID", 4)
	b.skip(1) // whether it is the last
	if !a.Valid() {
		b.doubt = "an address is not as the standard asks"
	}
}

// addAX25Control skips the bits that give the frame's type.
func addAX25Control(b *viewBuilder, t ax25.Type) {
	supervisory := t&0b11 == 0b01
	if t == ax25.I || supervisory {
		b.number("NR", 3)
	} else {
		b.skip(3)
	}
	b.number("PollFinal", 1)
	if t == ax25.I {
		b.number("NS", 3)
		b.skip(1)
	} else {
		b.skip(4)
	}
}

func damageAX25(_ *random, frame []byte) []judgedFrame {
	const addresses = 2 + ax25.MaxDigipeaters + 1
	tooMany := slices.Repeat(frame[:ax25AddressSize], addresses)
	tooMany[len(tooMany)-1] |= ax25LastAddress
	tooMany = append(tooMany, byte(ax25.UI), ax25.NoLayer3)
	return []judgedFrame{
		judge(Reject, Malformed, "the addresses end after the destination", flipBits(frame, ax25CallSize, ax25LastAddress)),
		judge(Reject, Malformed, "a call sign is not shifted", flipBits(frame, 2, ax25LastAddress)),
		judge(Reject, WrongLength, "nine digipeaters", tooMany),
	}
}

func damageAX25Source(frame []byte) []judgedFrame {
	spoilt := flipBits(frame, ax25AddressSize+2, ax25LastAddress)
	return []judgedFrame{judge(Reject, Malformed, "the source's call sign is not shifted", spoilt)}
}

// With no FCS, a frame that is cut in its information is a valid one.
func cutAX25(frame []byte, n int) Verdict {
	info := ignoreError(ax25.Decode(frame)).Info
	if n >= len(frame)-len(info) {
		return stillValid
	}
	return Reject
}
