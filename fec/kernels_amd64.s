//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// TERM adds strip i times element i of the vector to two sums. The element's
// nibble tables are shuffled by the strip's nibbles.
#define TERM(i, sumLow, sumHigh) \
	MOVBLZX        i(SI), AX          \
	SHLL           $5, AX             \
	VBROADCASTI128 (BX)(AX*1), Y4     \
	VBROADCASTI128 16(BX)(AX*1), Y5   \
	VPSHUFB        (i*64)(DX), Y4, Y4    \
	VPSHUFB        (i*64+32)(DX), Y5, Y5 \
	VPXOR          Y4, sumLow, sumLow \
	VPXOR          Y5, sumHigh, sumHigh

// combineAVX2 sums each strip times its element of the vector, in GF(256).
//
//	SI, CX  the vector, and how many elements are left
//	DX      the strips, of 64 bytes each: low nibbles, then high ones
//	BX      the nibble tables, of 32 bytes for each element
//	Y0-Y3   four partial sums, so that the additions do not wait for one another
//	Y4, Y5  scratch
//
// func combineAVX2(dst *[32]byte, nibbles *[256]nibble.Map, vector []byte, strips []strip)
TEXT ·combineAVX2(SB), NOSPLIT, $0-64
	MOVQ  dst+0(FP), DI
	MOVQ  nibbles+8(FP), BX
	MOVQ  vector_base+16(FP), SI
	MOVQ  vector_len+24(FP), CX
	MOVQ  strips_base+40(FP), DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	SUBQ  $4, CX
	JLT   tail

	// Take four elements a turn.
four:
	TERM(0, Y0, Y1)
	TERM(1, Y2, Y3)
	TERM(2, Y0, Y1)
	TERM(3, Y2, Y3)
	ADDQ $4, SI
	ADDQ $256, DX
	SUBQ $4, CX
	JGE  four

	// Take the last three or fewer one by one.
tail:
	ADDQ $4, CX
	JEQ  done

one:
	TERM(0, Y0, Y1)
	INCQ SI
	ADDQ $64, DX
	DECQ CX
	JNE  one

	// Join the partial sums.
done:
	VPXOR   Y1, Y0, Y0
	VPXOR   Y3, Y2, Y2
	VPXOR   Y2, Y0, Y0
	VMOVDQU Y0, (DI)
	VZEROUPPER
	RET

// BUTTERFLIES takes 16 butterflies a step on, with the symbols in Y4. It leaves
// the even new states in even and the odd ones in odd, and stores their 32
// decisions, a byte lane each, in the order of the states.
//
// VPMADDUBSW sums the symbols where a branch sends a 1, which is the branch's score.
// The four VPADDW extend both old states along both branches. VPCMPGTW notes which
// path wins, and VPMAXSW keeps it. The blend takes the low byte of each word from the
// even state's decision and the high byte from the odd one's, and VPMOVMSKB packs them.
#define BUTTERFLIES(lower, upper, straight, crossing, even, odd, at) \
	VPMADDUBSW Y4, straight, Y5  \
	VPMADDUBSW Y4, crossing, Y6  \
	VPADDW     Y5, lower, even   \
	VPADDW     Y6, lower, odd    \
	VPADDW     Y6, upper, Y6     \
	VPADDW     Y5, upper, Y5     \
	VPCMPGTW   even, Y6, lower   \
	VPCMPGTW   odd, Y5, upper    \
	VPMAXSW    Y6, even, even    \
	VPMAXSW    Y5, odd, odd      \
	VPBLENDVB  Y11, upper, lower, Y5 \
	VPMOVMSKB  Y5, AX            \
	MOVL       AX, at(DI)

// MERGE interleaves even and odd states into their order. The unpacking works within
// each 128-bit half, so the halves are then exchanged.
#define MERGE(even, odd, first, second) \
	VPUNPCKLWD  odd, even, Y5     \
	VPUNPCKHWD  odd, even, Y6     \
	VINSERTI128 $1, X6, Y5, first \
	VPERM2I128  $0x31, Y6, Y5, second

// advanceAVX2 takes a Viterbi step for each pair of symbols.
//
//	SI, DI   the next pair of symbols, and the next decision
//	CX, DX   steps left after this chunk, and in it
//	Y0-Y3    the scores of the 64 states, 16 to a register
//	Y4       the pair of symbols, in every word
//	Y5, Y6   scratch
//	Y7-Y10   the new even and odd states
//	Y11      0xFF00 in every word, for the blend
//	Y12-Y15  what the straight and the crossing branches send
//
// func advanceAVX2(m *metrics, t *trellis, soft []int8, decisions []uint64)
TEXT ·advanceAVX2(SB), NOSPLIT, $0-64
	MOVQ     m+0(FP), BX
	MOVQ     t+8(FP), DX
	MOVQ     soft_base+16(FP), SI
	MOVQ     decisions_base+40(FP), DI
	MOVQ     decisions_len+48(FP), CX
	VMOVDQU  (BX), Y0
	VMOVDQU  32(BX), Y1
	VMOVDQU  64(BX), Y2
	VMOVDQU  96(BX), Y3
	VMOVDQU  trellis_straight(DX), Y12
	VMOVDQU  trellis_crossing(DX), Y13
	VMOVDQU  (trellis_straight+32)(DX), Y14
	VMOVDQU  (trellis_crossing+32)(DX), Y15
	VPCMPEQW Y11, Y11, Y11
	VPSLLW   $8, Y11, Y11

	// Scores move by at most 256 a step, so 64 steps stay within 16 bits.
chunk:
	MOVQ    $64, DX
	CMPQ    CX, DX
	CMOVQLT CX, DX
	SUBQ    DX, CX
	TESTQ   DX, DX
	JEQ     finish

step:
	VPBROADCASTW (SI), Y4
	BUTTERFLIES(Y0, Y2, Y12, Y13, Y7, Y8, 0)
	BUTTERFLIES(Y1, Y3, Y14, Y15, Y9, Y10, 4)
	MERGE(Y7, Y8, Y0, Y1)
	MERGE(Y9, Y10, Y2, Y3)
	ADDQ         $2, SI
	ADDQ         $8, DI
	DECQ         DX
	JNE          step

	// Subtract the score of state 0 from all, so that none overflows.
	VPBROADCASTW X0, Y4
	VPSUBW       Y4, Y0, Y0
	VPSUBW       Y4, Y1, Y1
	VPSUBW       Y4, Y2, Y2
	VPSUBW       Y4, Y3, Y3
	JMP          chunk

finish:
	VMOVDQU Y0, (BX)
	VMOVDQU Y1, 32(BX)
	VMOVDQU Y2, 64(BX)
	VMOVDQU Y3, 96(BX)
	VZEROUPPER
	RET
