//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ACCUMULATE adds one part of a pair, times the weights of eight slopes, to totals.
#define ACCUMULATE(part, weights, totals) \
	VBROADCASTSS part, Y6; \
	VMULPS       weights, Y6, Y6; \
	VADDPS       Y6, totals, totals

// func correlateAVX2(sums *slopeSums, pairs []blockPair, weights []slopeWeights)
TEXT ·correlateAVX2(SB), NOSPLIT, $0-56
	MOVQ   sums+0(FP), DI
	MOVQ   pairs_base+8(FP), SI
	MOVQ   pairs_len+16(FP), CX
	MOVQ   weights_base+32(FP), DX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3

next:
	VMOVUPS slopeWeights_cos(DX), Y4
	VMOVUPS slopeWeights_sin(DX), Y5
	ACCUMULATE(blockPair_sum(SI), Y4, Y0)
	ACCUMULATE(blockPair_sum+4(SI), Y4, Y1)
	ACCUMULATE(blockPair_difference(SI), Y5, Y2)
	ACCUMULATE(blockPair_difference+4(SI), Y5, Y3)
	ADDQ    $blockPair__size, SI
	ADDQ    $slopeWeights__size, DX
	DECQ    CX
	JNE     next

	VMOVUPS Y0, slopeSums_cosReal(DI)
	VMOVUPS Y1, slopeSums_cosImag(DI)
	VMOVUPS Y2, slopeSums_sinReal(DI)
	VMOVUPS Y3, slopeSums_sinImag(DI)
	VZEROUPPER
	RET
