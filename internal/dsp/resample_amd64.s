//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LOCATE finds the taps and the input of the output at the position BX, and steps to the next.
#define LOCATE(set, samples) \
	MOVL  BX, set; \
	SHRQ  CX, set; \
	IMULQ filterBank_length(DX), set; \
	SHLQ  $2, set; \
	ADDQ  filterBank_taps(DX), set; \
	MOVQ  BX, samples; \
	SHRQ  $const_fractionBits, samples; \
	SHLQ  $2, samples; \
	ADDQ  input_base+24(FP), samples; \
	ADDQ  filterBank_step(DX), BX

// ACCUMULATE adds the eight products at the index AX to sums.
#define ACCUMULATE(set, samples, sums) \
	VMOVUPS (set)(AX*4), Y4; \
	VMULPS  (samples)(AX*4), Y4, Y4; \
	VADDPS  Y4, sums, sums

// HALVE adds the upper half of y to its lower half, x.
#define HALVE(y, x) \
	VEXTRACTF128 $1, y, X4; \
	VADDPS       X4, x, x

// func filterAVX2(dst, input []float32, bank *filterBank, position uint64)
//
// It gives what Dot gives for each output, but works on four at a time, so that no addition
// waits for the one before.
//
//	DI, SI     the next output, and the end of them
//	R8 to R15  the taps and the input of each of the four
//	Y0 to Y3   their running sums
TEXT ·filterAVX2(SB), NOSPLIT, $0-64
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), SI
	LEAQ (DI)(SI*4), SI
	MOVQ bank+48(FP), DX
	MOVQ position+56(FP), BX
	MOVQ filterBank_shift(DX), CX

outputs:
	LOCATE(R8, R9)
	LOCATE(R10, R11)
	LOCATE(R12, R13)
	LOCATE(R14, R15)
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	XORQ   AX, AX

products:
	ACCUMULATE(R8, R9, Y0)
	ACCUMULATE(R10, R11, Y1)
	ACCUMULATE(R12, R13, Y2)
	ACCUMULATE(R14, R15, Y3)
	ADDQ $8, AX
	CMPQ AX, filterBank_length(DX)
	JLT  products

	// Add as addLanes does: from eight sums for each output to four,
	HALVE(Y0, X0)
	HALVE(Y1, X1)
	HALVE(Y2, X2)
	HALVE(Y3, X3)

	// to an even and an odd one,
	VUNPCKLPS X1, X0, X4
	VUNPCKHPS X1, X0, X5
	VADDPS    X5, X4, X0
	VUNPCKLPS X3, X2, X4
	VUNPCKHPS X3, X2, X5
	VADDPS    X5, X4, X2

	// and to one.
	VUNPCKLPD X2, X0, X4
	VUNPCKHPD X2, X0, X5
	VADDPS    X5, X4, X0
	VMOVUPS   X0, (DI)
	ADDQ      $16, DI
	CMPQ      DI, SI
	JCS       outputs
	VZEROUPPER
	RET
