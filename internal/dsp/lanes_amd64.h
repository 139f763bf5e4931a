// What the kernels share. In Go's assembler the result comes last, and VSUBPS b, a, c is c = a - b.

// SPLIT takes eight complex numbers, four in each of low and high, and gives their real and
// imaginary parts in the order 0 1 4 5 2 3 6 7.
#define SPLIT(low, high, re, im) \
	VSHUFPS $0x88, high, low, re; \
	VSHUFPS $0xDD, high, low, im

// REORDER goes from the order of SPLIT to the natural one, or back.
#define REORDER(from, to) VPERMPD $0xD8, from, to

// MULCONJ multiplies (re, im) by the conjugate of (byRe, byIm), and overwrites t and u.
#define MULCONJ(re, im, byRe, byIm, t, u) \
	VMULPS byIm, im, t; \
	VMULPS byIm, re, u; \
	VMULPS byRe, re, re; \
	VMULPS byRe, im, im; \
	VADDPS t, re, re; \
	VSUBPS u, im, im

// SIGNBITS sets only the sign bit of each number.
#define SIGNBITS(y) \
	VPCMPEQD y, y, y; \
	VPSLLD   $31, y, y

// ADDLANES adds the eight numbers of Y0 into the first, as addLanes does. It overwrites X1.
#define ADDLANES \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X1, X0, X0; \
	VMOVHLPS     X0, X0, X1; \
	VADDPS       X1, X0, X0; \
	VMOVSHDUP    X0, X1; \
	VADDSS       X1, X0, X0

// NEXT goes on to the next eight items, while the index AX is below the count CX.
#define NEXT(label) \
	ADDQ $8, AX; \
	CMPQ AX, CX; \
	JLT  label
