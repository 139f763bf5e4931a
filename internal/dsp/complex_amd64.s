//go:build !purego

#include "textflag.h"
#include "lanes_amd64.h"

// STORE writes eight complex numbers, whose parts are in the order of SPLIT, at the index AX of DI.
#define STORE(re, im) \
	VUNPCKLPS im, re, Y2; \
	VUNPCKHPS im, re, Y3; \
	VMOVUPS   Y2, (DI)(AX*8); \
	VMOVUPS   Y3, 32(DI)(AX*8)

// func fromRealsAVX2(dst []complex64, reals []float32)
TEXT ·fromRealsAVX2(SB), NOSPLIT, $0-48
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   reals_base+24(FP), SI
	VXORPS Y1, Y1, Y1
	XORQ   AX, AX

next:
	REORDER((SI)(AX*4), Y0)
	STORE(Y0, Y1)
	NEXT(next)
	VZEROUPPER
	RET

// func fromPartsAVX2(dst []complex64, reals, imaginaries []float32)
TEXT ·fromPartsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ reals_base+24(FP), SI
	MOVQ imaginaries_base+48(FP), DX
	XORQ AX, AX

next:
	REORDER((SI)(AX*4), Y0)
	REORDER((DX)(AX*4), Y1)
	STORE(Y0, Y1)
	NEXT(next)
	VZEROUPPER
	RET

// func fromPairsAVX2(dst []complex64, pairs []float32)
TEXT ·fromPairsAVX2(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ pairs_base+24(FP), SI
	XORQ AX, AX

next:
	VMOVUPS (SI)(AX*8), Y0
	VMOVUPS 32(SI)(AX*8), Y1
	VMOVUPS Y0, (DI)(AX*8)
	VMOVUPS Y1, 32(DI)(AX*8)
	NEXT(next)
	VZEROUPPER
	RET
