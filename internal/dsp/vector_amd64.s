//go:build !purego

#include "textflag.h"
#include "lanes_amd64.h"

// func sumAVX2(numbers []float32) float32
TEXT ·sumAVX2(SB), NOSPLIT, $0-28
	MOVQ   numbers_base+0(FP), SI
	MOVQ   numbers_len+8(FP), CX
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0

next:
	VADDPS (SI)(AX*4), Y0, Y0
	NEXT(next)
	ADDLANES
	VZEROUPPER
	MOVSS  X0, ret+24(FP)
	RET

// func windowAVX2(dst, samples []complex64, weights []float32)
TEXT ·windowAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ samples_base+24(FP), SI
	MOVQ weights_base+48(FP), DX
	MOVQ weights_len+56(FP), CX
	XORQ AX, AX

next:
	// Each weight is needed twice in a row.
	REORDER((DX)(AX*4), Y0)
	VUNPCKLPS Y0, Y0, Y1
	VUNPCKHPS Y0, Y0, Y2
	VMULPS    (SI)(AX*8), Y1, Y1
	VMULPS    32(SI)(AX*8), Y2, Y2
	VMOVUPS   Y1, (DI)(AX*8)
	VMOVUPS   Y2, 32(DI)(AX*8)
	NEXT(next)
	VZEROUPPER
	RET

// func addPowerAVX2(sums []float32, bins []complex64)
TEXT ·addPowerAVX2(SB), NOSPLIT, $0-48
	MOVQ sums_base+0(FP), DI
	MOVQ bins_base+24(FP), SI
	MOVQ bins_len+32(FP), CX
	XORQ AX, AX

next:
	VMOVUPS (SI)(AX*8), Y0
	VMOVUPS 32(SI)(AX*8), Y1
	VMULPS  Y0, Y0, Y0
	VMULPS  Y1, Y1, Y1
	SPLIT(Y0, Y1, Y2, Y3)
	VADDPS  Y3, Y2, Y0
	REORDER(Y0, Y0)
	VADDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(next)
	VZEROUPPER
	RET

// func clippedSquaresAVX2(dst, levels []float32, scale, limit float32)
TEXT ·clippedSquaresAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         levels_base+24(FP), SI
	MOVQ         levels_len+32(FP), CX
	VBROADCASTSS scale+48(FP), Y2
	VBROADCASTSS limit+52(FP), Y3
	XORQ         AX, AX

next:
	VMOVUPS (SI)(AX*4), Y0
	VMULPS  Y0, Y0, Y0
	VMULPS  Y2, Y0, Y0

	// Both orders together treat NaN and -0 as Go's min does.
	VMINPS  Y3, Y0, Y1
	VMINPS  Y0, Y3, Y0
	VORPS   Y1, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(next)
	VZEROUPPER
	RET

// func addConstantAVX2(numbers []float32, c float32)
TEXT ·addConstantAVX2(SB), NOSPLIT, $0-28
	MOVQ         numbers_base+0(FP), DI
	MOVQ         numbers_len+8(FP), CX
	VBROADCASTSS c+24(FP), Y1
	XORQ         AX, AX

next:
	VADDPS  (DI)(AX*4), Y1, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(next)
	VZEROUPPER
	RET

#define AT_MOST $2

// func zeroOutliersAVX2(samples []float32, limit float32)
TEXT ·zeroOutliersAVX2(SB), NOSPLIT, $0-28
	MOVQ         samples_base+0(FP), DI
	MOVQ         samples_len+8(FP), CX
	VBROADCASTSS limit+24(FP), Y2
	SIGNBITS(Y3)
	XORQ         AX, AX

next:
	VMOVUPS (DI)(AX*4), Y0
	VANDNPS Y0, Y3, Y1
	VCMPPS  AT_MOST, Y2, Y1, Y1
	VANDPS  Y1, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(next)
	VZEROUPPER
	RET
