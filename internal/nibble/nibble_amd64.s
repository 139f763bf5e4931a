//go:build !purego

#include "textflag.h"

DATA lowNibble<>(SB)/1, $15
GLOBL lowNibble<>(SB), RODATA|NOPTR, $1

// addAVX2 maps 32 bytes a turn. It splits each into its nibbles, looks both up with
// a byte shuffle, and adds the two images to the base.
//
//	DI, BX, SI  dst, base and src
//	AX, CX      the offset, and the length
//	Y0, Y1      the images of the low and of the high nibbles
//	Y2          0x0F in every byte
//	Y3, Y4      the low and the high nibbles, and then their images
//
// func addAVX2(m *Map, dst, base, src *byte, n int)
TEXT ·addAVX2(SB), NOSPLIT, $0-40
	MOVQ           m+0(FP), AX
	MOVQ           dst+8(FP), DI
	MOVQ           base+16(FP), BX
	MOVQ           src+24(FP), SI
	MOVQ           n+32(FP), CX
	VBROADCASTI128 (AX), Y0
	VBROADCASTI128 16(AX), Y1
	VPBROADCASTB   lowNibble<>(SB), Y2
	XORL           AX, AX

loop:
	VMOVDQU (SI)(AX*1), Y3
	VPSRLW  $4, Y3, Y4
	VPAND   Y2, Y3, Y3
	VPAND   Y2, Y4, Y4
	VPSHUFB Y3, Y0, Y3
	VPSHUFB Y4, Y1, Y4
	VPXOR   (BX)(AX*1), Y3, Y3
	VPXOR   Y4, Y3, Y3
	VMOVDQU Y3, (DI)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
