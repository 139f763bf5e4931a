//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A register holds four complex numbers, each a real part and then an imaginary one.

#define SWAP_PARTS $0xB1

// IMAGINARY_SIGNS sets only the sign bits of the imaginary parts in Y15.
#define IMAGINARY_SIGNS \
	VPCMPEQD Y15, Y15, Y15; \
	VPSLLQ   $63, Y15, Y15

// TWIDDLE multiplies z by the four factors at an address. It overwrites Y4 to Y6.
#define TWIDDLE(factors, z) \
	VMOVSLDUP factors, Y4; \
	VMOVSHDUP factors, Y5; \
	VPERMILPS SWAP_PARTS, z, Y6; \
	VMULPS    Y4, z, z; \
	VMULPS    Y5, Y6, Y6; \
	VADDSUBPS Y6, z, z

// BUTTERFLY does what butterfly does, to Y0 to Y3. It needs IMAGINARY_SIGNS, and overwrites Y4 to Y7.
#define BUTTERFLY \
	VADDPS    Y2, Y0, Y4; \
	VSUBPS    Y2, Y0, Y5; \
	VADDPS    Y3, Y1, Y6; \
	VSUBPS    Y3, Y1, Y7; \
	VPERMILPS SWAP_PARTS, Y7, Y7; \
	VXORPS    Y15, Y7, Y7; \
	VADDPS    Y6, Y4, Y0; \
	VADDPS    Y7, Y5, Y1; \
	VSUBPS    Y6, Y4, Y2; \
	VSUBPS    Y7, Y5, Y3

// func firstPassAVX2(dst, src []complex64, tiles []tile)
//
//	BX, CX  the next tile, and how many are left
//	R8, R9  the bytes in one quarter, and in three
TEXT ·firstPassAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), R8
	MOVQ tiles_base+48(FP), BX
	MOVQ tiles_len+56(FP), CX
	SHLQ $1, R8
	LEAQ (R8)(R8*2), R9
	IMAGINARY_SIGNS

next:
	MOVL    tile_from(BX), AX
	LEAQ    (SI)(AX*8), AX
	VMOVUPS (AX), Y0
	VMOVUPS (AX)(R8*1), Y1
	VMOVUPS (AX)(R8*2), Y2
	VMOVUPS (AX)(R9*1), Y3
	BUTTERFLY

	// Transpose, so that each register holds one spectrum.
	VUNPCKLPD  Y1, Y0, Y4
	VUNPCKHPD  Y1, Y0, Y5
	VUNPCKLPD  Y3, Y2, Y6
	VUNPCKHPD  Y3, Y2, Y7
	VPERM2F128 $0x20, Y6, Y4, Y0
	VPERM2F128 $0x20, Y7, Y5, Y1
	VPERM2F128 $0x31, Y6, Y4, Y2
	VPERM2F128 $0x31, Y7, Y5, Y3

	// They go to the quarters in bit-reversed order.
	MOVL    tile_to(BX), AX
	LEAQ    (DI)(AX*8), AX
	VMOVUPS Y0, (AX)
	VMOVUPS Y2, (AX)(R8*1)
	VMOVUPS Y1, (AX)(R8*2)
	VMOVUPS Y3, (AX)(R9*1)
	ADDQ    $tile__size, BX
	DECQ    CX
	JNE     next
	VZEROUPPER
	RET

// func joinTwoAVX2(blocks []complex64, twiddles *[4]complex64)
TEXT ·joinTwoAVX2(SB), NOSPLIT, $0-32
	MOVQ blocks_base+0(FP), DI
	MOVQ blocks_len+8(FP), CX
	MOVQ twiddles+24(FP), SI

next:
	VMOVUPS (DI), Y0
	VMOVUPS 32(DI), Y1
	TWIDDLE((SI), Y1)
	VADDPS  Y1, Y0, Y2
	VSUBPS  Y1, Y0, Y3
	VMOVUPS Y2, (DI)
	VMOVUPS Y3, 32(DI)
	ADDQ    $64, DI
	SUBQ    $8, CX
	JGT     next
	VZEROUPPER
	RET

// func joinFourAVX2(blocks, twiddles []complex64, quarter int)
//
//	DI, DX  the next four bins of a block's first quarter, and the end of the blocks
//	SI, CX  their twiddles, and how many bytes of a quarter are left in the block
//	R8, R9  the bytes in one quarter, and in three
TEXT ·joinFourAVX2(SB), NOSPLIT, $0-56
	MOVQ blocks_base+0(FP), DI
	MOVQ blocks_len+8(FP), DX
	LEAQ (DI)(DX*8), DX
	MOVQ quarter+48(FP), R8
	SHLQ $3, R8
	LEAQ (R8)(R8*2), R9
	IMAGINARY_SIGNS

block:
	MOVQ twiddles_base+24(FP), SI
	MOVQ R8, CX

bins:
	VMOVUPS (DI), Y0
	VMOVUPS (DI)(R8*2), Y1
	VMOVUPS (DI)(R8*1), Y2
	VMOVUPS (DI)(R9*1), Y3
	TWIDDLE((SI), Y1)
	TWIDDLE((SI)(R8*1), Y2)
	TWIDDLE((SI)(R8*2), Y3)
	BUTTERFLY
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, (DI)(R8*1)
	VMOVUPS Y2, (DI)(R8*2)
	VMOVUPS Y3, (DI)(R9*1)
	ADDQ    $32, DI
	ADDQ    $32, SI
	SUBQ    $32, CX
	JNE     bins

	ADDQ R9, DI
	CMPQ DI, DX
	JCS  block
	VZEROUPPER
	RET
