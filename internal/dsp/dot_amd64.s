//go:build !purego

#include "textflag.h"
#include "lanes_amd64.h"

// func dotAVX2(a, b []float32) float32
//
//	SI, DI  the next eight numbers of a and of b
//	CX      how many sets of eight are left
//	Y0      eight running sums
TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ   a_base+0(FP), SI
	MOVQ   b_base+24(FP), DI
	MOVQ   a_len+8(FP), CX
	VXORPS Y0, Y0, Y0
	SHRQ   $3, CX
	JEQ    fold

next:
	// Multiply and add in two steps, which round as the portable code does.
	VMOVUPS (SI), Y1
	VMULPS  (DI), Y1, Y1
	VADDPS  Y1, Y0, Y0
	ADDQ    $32, SI
	ADDQ    $32, DI
	DECQ    CX
	JNE     next

fold:
	ADDLANES
	VZEROUPPER
	MOVSS X0, ret+48(FP)
	RET
