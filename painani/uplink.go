package painani

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/layout"
)

// describeCommands gives the commands for [Satellite], in the order of their numbers. Each only
// asks for data, or restarts the beacon's pause, so each is safe to repeat.
func describeCommands() []satcodec.Command {
	silence := describe(DisableBeacon{}, "silences the beacon for 30 minutes", nil, new(Name))
	silence.Unasked = true
	return layout.Commands(
		silence,
		describe(GetInstantTelemetry{}, "asks for the present telemetry", nil, new(InstantTelemetry)),
		describe(GetIntermediateTelemetry{}, "asks for the stored telemetry", replyCount, new(IntermediateTelemetry)),
		describe(GetNavigation{}, "asks for navigation samples", replyCount, new(Navigation)),
		describe(GetOrbit{}, "asks for the stored orbit", replyCount, new(OrbitCount), new(Orbit)),
		describe(GetLargeImage{}, "asks for a picture", replyCount, new(ImagePacket)),
		describe(Contact{}, "asks for an echo", nil, new(Echo)),
		describe(GetSmallImage{}, "asks for a picture in its small size", replyCount, new(ImagePacket)),
	)()
}

func describe(c Command, summary string, count func(satcodec.Message, []satcodec.Message) int, replies ...satcodec.Message) layout.Command {
	return layout.Command{
		Message: c, Summary: summary, Replies: replies, Repeatable: true, ReplyCount: count,
		DecodeReply: func(frame []byte) (satcodec.Message, error) { return DecodeReply(c, frame) },
	}
}

// replyCount returns how many replies a command has, or 0 if the reply that says so has not come.
func replyCount(command satcodec.Message, replies []satcodec.Message) int {
	c, isOurs := command.(Command)
	if !isOurs {
		return 0
	}
	t, err := newTally(c, new(ImageAssembler))
	if err != nil {
		return 0
	}
	for _, reply := range replies {
		if givesCount(reply) {
			_, _ = t.add(reply) // a packet that is refused leaves the usual count
			break
		}
	}
	return t.want
}

func givesCount(reply satcodec.Message) bool {
	switch reply := reply.(type) {
	case *OrbitCount:
		return true
	case *ImagePacket:
		return reply.Index == 0 // which has the picture's size
	}
	return false
}
