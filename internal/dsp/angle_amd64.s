//go:build !purego

#include "textflag.h"
#include "lanes_amd64.h"

#define EQUAL $0
#define BELOW $1

DATA pi<>+0(SB)/4, $3.14159265358979
DATA pi<>+4(SB)/4, $0.785398163397448
GLOBL pi<>(SB), RODATA|NOPTR, $8

// func phaseChangesAVX2(dst []float32, later, earlier []complex64, unit float32, series *[4]float32)
//
//	Y7, Y8      zero, and the unit
//	Y9 to Y12   the series
//	Y13 to Y15  π, π/4, and the sign bits
TEXT ·phaseChangesAVX2(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         later_base+24(FP), SI
	MOVQ         earlier_base+48(FP), DX
	MOVQ         series+80(FP), BX
	VXORPS       Y7, Y7, Y7
	VBROADCASTSS unit+72(FP), Y8
	VBROADCASTSS (BX), Y9
	VBROADCASTSS 4(BX), Y10
	VBROADCASTSS 8(BX), Y11
	VBROADCASTSS 12(BX), Y12
	VBROADCASTSS pi<>+0(SB), Y13
	VBROADCASTSS pi<>+4(SB), Y14
	SIGNBITS(Y15)
	XORQ         AX, AX

next:
	// (Y0, Y1) is the change.
	VMOVUPS (SI)(AX*8), Y4
	VMOVUPS 32(SI)(AX*8), Y5
	SPLIT(Y4, Y5, Y0, Y1)
	VMOVUPS (DX)(AX*8), Y4
	VMOVUPS 32(DX)(AX*8), Y5
	SPLIT(Y4, Y5, Y2, Y3)
	MULCONJ(Y0, Y1, Y2, Y3, Y4, Y5)

	// Y6 is x + y, and Y2 is t.
	VANDNPS Y0, Y15, Y2
	VANDNPS Y1, Y15, Y3
	VADDPS  Y2, Y3, Y6
	VSUBPS  Y2, Y3, Y2
	VDIVPS  Y6, Y2, Y2

	// Y4 is the angle in the first quadrant.
	VMULPS Y2, Y2, Y3
	VMULPS Y12, Y3, Y4
	VADDPS Y11, Y4, Y4
	VMULPS Y3, Y4, Y4
	VADDPS Y10, Y4, Y4
	VMULPS Y3, Y4, Y4
	VADDPS Y9, Y4, Y4
	VMULPS Y2, Y4, Y4
	VADDPS Y14, Y4, Y4

	// Mirror it where the real part is negative, and again where the imaginary one is.
	VCMPPS    BELOW, Y7, Y0, Y0
	VSUBPS    Y4, Y13, Y5
	VBLENDVPS Y0, Y5, Y4, Y4
	VCMPPS    BELOW, Y7, Y1, Y1
	VANDPS    Y15, Y1, Y1
	VXORPS    Y1, Y4, Y4

	// The angle of zero is zero.
	VCMPPS  EQUAL, Y7, Y6, Y6
	VANDNPS Y4, Y6, Y4

	VDIVPS  Y8, Y4, Y4
	REORDER(Y4, Y4)
	VMOVUPS Y4, (DI)(AX*4)
	NEXT(next)
	VZEROUPPER
	RET
