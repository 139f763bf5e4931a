//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "lanes_amd64.h"

// LOOKUP fills y with the point at the phase BX, and steps the phase on.
#define LOOKUP(y) \
	MOVL         BX, R10; \
	SHRL         $const_phaseShift, R10; \
	VBROADCASTSD (R8)(R10*8), y; \
	ADDL         R9, BX

// LOOKUP4 puts the next four points into y. On many processors, a gather is slower.
#define LOOKUP4(y) \
	LOOKUP(y); \
	LOOKUP(Y8); \
	LOOKUP(Y9); \
	LOOKUP(Y10); \
	VBLENDPD $2, Y8, y, y; \
	VBLENDPD $8, Y10, Y9, Y9; \
	VBLENDPD $12, Y9, y, y

// func rotateAVX2(i, q []float32, input []complex64, points *Circle, phase, step uint32)
TEXT ·rotateAVX2(SB), NOSPLIT, $0-88
	MOVQ i_base+0(FP), DI
	MOVQ q_base+24(FP), DX
	MOVQ input_base+48(FP), SI
	MOVQ input_len+56(FP), CX
	MOVQ points+72(FP), R8
	MOVL phase+80(FP), BX
	MOVL step+84(FP), R9
	XORQ AX, AX

next:
	LOOKUP4(Y4)
	LOOKUP4(Y5)
	SPLIT(Y4, Y5, Y2, Y3)
	VMOVUPS (SI)(AX*8), Y4
	VMOVUPS 32(SI)(AX*8), Y5
	SPLIT(Y4, Y5, Y0, Y1)
	MULCONJ(Y0, Y1, Y2, Y3, Y4, Y5)
	REORDER(Y0, Y0)
	REORDER(Y1, Y1)
	VMOVUPS Y0, (DI)(AX*4)
	VMOVUPS Y1, (DX)(AX*4)
	NEXT(next)
	VZEROUPPER
	RET
