// Package satcodec is the shared vocabulary of a library that decodes and
// encodes the frames and commands of small satellites. It holds the
// [Error] that every package returns, the [Message] that every frame is, the
// [Reading] that every field gives, and the [Satellite] that describes each
// satellite, yours included. docs/library.md is the guide.
//
// # Where to start
//
//   - To read telemetry from files, recordings or a live receiver, or to send commands: package station.
//   - To decode the bytes of a known satellite: its own package, or layout/ksy or layout/xtce.
//   - To test another decoder: package codectest.
//
// # Packages
//
// One package per satellite:
//
//   - [github.com/satcodec/satcodec/aistech]: Aistechsat-2 and LUME-1
//   - [github.com/satcodec/satcodec/eseo]: ESEO's AMSAT payload
//   - [github.com/satcodec/satcodec/origami]: OrigamiSat-1's CW beacon, with origami/morse
//   - [github.com/satcodec/satcodec/painani]: Painani-2's commands, replies and pictures
//   - [github.com/satcodec/satcodec/uosat]: UoSAT-3
//
// Above them:
//
//   - [github.com/satcodec/satcodec/station]: any input to decoded results, and commands out, with
//     station/report for the output and station/cli for the command
//   - [github.com/satcodec/satcodec/radio]: samples to frames and back, with radio/audio,
//     radio/modem and radio/satyaml
//   - [github.com/satcodec/satcodec/inspect]: the layers of any frame
//   - [github.com/satcodec/satcodec/detect]: which satellite sent these bytes
//   - [github.com/satcodec/satcodec/capture]: the files that ground stations keep frames in
//   - [github.com/satcodec/satcodec/codectest]: reference encodings, and a checker for other decoders,
//     with codectest/gen for property tests
//
// Below them:
//
//   - [github.com/satcodec/satcodec/link]: a link layer as one value, with link/linktest, and the
//     links of link/packet, link/usp, link/mobitex and link/ngham
//   - [github.com/satcodec/satcodec/ax25], with ax25/kiss, ax25/hdlc and ax25/fx25
//   - [github.com/satcodec/satcodec/csp], with csp/ax100
//   - [github.com/satcodec/satcodec/ccsds], with ccsds/pus, the transfer frames of ccsds/tm,
//     ccsds/aos and ccsds/tc, and the links of ccsds/coding
//   - [github.com/satcodec/satcodec/fec], with fec/ao40 and fec/batch
//   - [github.com/satcodec/satcodec/calib]: counts to engineering values and back
//   - [github.com/satcodec/satcodec/layout]: what the code from cmd/satcodec-gen calls,
//     with layout/ksy and layout/xtce, which make a satellite of a Kaitai or an XTCE file
//
// # The contract
//
// What decodes encodes to the same bytes, and what encodes decodes to the same
// value. The exceptions are corrected errors, the filler bits of a CLTU, spacing
// and case in text, the two spellings of zero in the ISO checksum, what AX.25
// monitor text does not show, an AX.25 header that was never set, and
// Painani-2 replies that look alike.
//
// Decoding checks structure, not plausibility: unknown enumeration values,
// spare bits and NaN payloads are kept. Encoding computes lengths and
// checksums, and refuses a value that does not fit its field.
//
// Decode and Encode are the easy path. UnmarshalBinary and AppendBinary
// allocate nothing once the value and the buffer have been used. A decoded
// value never refers to the input. On an error, AppendBinary returns the slice
// it was given, and the receiver of UnmarshalBinary holds nothing of use.
//
// A stream's Next method returns io.EOF at the end. An [*Error] from it is about
// one frame, and the next call goes on with the frame after it. Any other error
// comes from the source.
package satcodec

//go:generate go run ./internal/cmd/fieldtables docs
//go:generate go run ./internal/cmd/apirecord
