// Package peers runs libfec and VOLK, so that its tests can compare results and
// speed with them. It is a module of its own, to keep cgo out of the library,
// and needs Debian's libfec-dev and libvolk2-dev.
//
// Each function repeats its work n times in C, so that no peer pays for cgo.
package peers

/*
#cgo CFLAGS: -O3
#cgo LDFLAGS: -lfec -lvolk -lm
#include <stdlib.h>
#include <string.h>
#include <fec.h>
#include <volk/volk.h>

typedef unsigned char u8;

static void rs_encode(int n, u8 *word, int size, int dual) {
	while (n--) (dual ? encode_rs_ccsds : encode_rs_8)(word, word + size - 32, 255 - size);
}

static int rs_decode(int n, u8 *out, u8 *word, int size, int *erasures, int erased, int dual) {
	int corrected = 0;
	while (n--) {
		memcpy(out, word, size);
		corrected = (dual ? decode_rs_ccsds : decode_rs_8)(out, erasures, erased, 255 - size);
	}
	return corrected;
}

static void *viterbi_new(int bits) {
	int taps[2] = {V27POLYB, -V27POLYA};
	void *v = create_viterbi27(bits);
	set_viterbi27_polynomial(taps);
	return v;
}

static void viterbi_once(void *v, u8 *data, u8 *symbols, int bits) {
	init_viterbi27(v, 0);
	update_viterbi27_blk(v, symbols, bits + 6);
	chainback_viterbi27(v, data, bits, 0);
}

static void viterbi(int n, u8 *data, u8 *symbols, int bits) {
	void *v = viterbi_new(bits);
	while (n--) viterbi_once(v, data, symbols, bits);
	delete_viterbi27(v);
}

// VOLK has the forward pass only, so the trace back is added here.
static void volk_viterbi(int n, u8 *data, u8 *symbols, int bits) {
	u8 *scores = volk_malloc(128, 64), *branches = volk_malloc(64, 64), *decisions = volk_malloc(8 * (bits + 6), 64);
	for (int i = 0; i < 32; i++) {
		branches[i] = __builtin_parity(2 * i & 0x4f) ? 255 : 0;
		branches[32 + i] = __builtin_parity(2 * i & 0x6d) ? 0 : 255;
	}
	while (n--) {
		memset(scores, 63, 64);
		scores[0] = 0;
		memset(decisions, 0, 8 * (bits + 6));
		volk_8u_x4_conv_k7_r2_8u(scores + 64, scores, symbols, decisions, bits, 6, branches);
		unsigned last = 0;
		for (int i = bits - 1; i >= 0; i--) {
			last = last >> 1 | (((uint64_t *)decisions)[i + 6] >> (last >> 2) & 1) << 7;
			data[i / 8] = last;
		}
	}
	volk_free(scores), volk_free(branches), volk_free(decisions);
}

static int ao40(int n, u8 *frame, u8 *symbols, u8 *sequence) {
	void *v = viterbi_new(2560);
	u8 code[5200], block[320], words[2][160];
	int failed = 0;
	while (n--) {
		for (int row = 0; row < 80; row++)
			for (int column = 0; column < 65; column++) code[65 * row + column] = symbols[80 * column + row];
		viterbi_once(v, block, code + 65, 2560);
		for (int i = 0; i < 320; i++) words[i % 2][i / 2] = block[i] ^ sequence[i];
		failed = decode_rs_8(words[0], 0, 0, 95) < 0 || decode_rs_8(words[1], 0, 0, 95) < 0;
		for (int i = 0; i < 256; i++) frame[i] = words[i % 2][i / 2];
	}
	delete_viterbi27(v);
	return failed;
}
*/
import "C"

func pointer(b []byte) *C.u8 { return (*C.u8)(&b[0]) }

func flag(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

// offset gives symbols as both peers take them: 0 for a certain 0, 255 for a 1.
func offset(soft []int8) []byte {
	b := make([]byte, len(soft))
	for i, s := range soft {
		b[i] = byte(s) ^ 0x80
	}
	return b
}

// RSEncode fills in a word's parity with libfec.
func RSEncode(n int, word []byte, dual bool) {
	C.rs_encode(C.int(n), pointer(word), C.int(len(word)), flag(dual))
}

// RSDecode corrects a copy of a word with libfec.
func RSDecode(n int, word []byte, erasures []int, dual bool) (out []byte, ok bool) {
	var places [32]C.int
	for i, at := range erasures {
		places[i] = C.int(at)
	}
	out = make([]byte, len(word))
	return out, C.rs_decode(C.int(n), pointer(out), pointer(word), C.int(len(word)), &places[0], C.int(len(erasures)), flag(dual)) >= 0
}

// Viterbi decodes into data with libfec.
func Viterbi(n int, data []byte, soft []int8) {
	C.viterbi(C.int(n), pointer(data), pointer(offset(soft)), C.int(8*len(data)))
}

// VOLKViterbi decodes into data with VOLK's fastest kernel.
func VOLKViterbi(n int, data []byte, soft []int8) {
	C.volk_viterbi(C.int(n), pointer(data), pointer(offset(soft)), C.int(8*len(data)))
}

// AO40 decodes a frame with libfec, given the randomizer's first 320 bytes.
func AO40(n int, frame []byte, soft []int8, sequence []byte) bool {
	return C.ao40(C.int(n), pointer(frame), pointer(offset(soft)), pointer(sequence)) == 0
}
