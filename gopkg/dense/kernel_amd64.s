#include "go_asm.h"
#include "textflag.h"

// One body serves both vector widths and both joins. It holds a block of c, four
// rows by two vectors, in registers while k runs over the tile.
//
// DI, SI, DX: c, a, b.  R8: column offset.  R9: row offset.  CX: k.

#define ROW (const_side*8)

#define UPDATE(JOIN, row, left, right, V8, V9, V10, V11, V12) \
	VBROADCASTSD (row*ROW)(R10)(CX*8), V10; \
	JOIN   V8, V10, V11; \
	JOIN   V9, V10, V12; \
	VMINPD V11, left, left; \
	VMINPD V12, right, right

#define LOAD(WIDTH, row, left, right) \
	VMOVUPD (row*ROW)(AX), left; \
	VMOVUPD (row*ROW+WIDTH)(AX), right

#define STORE(WIDTH, row, left, right) \
	VMOVUPD left, (row*ROW)(AX); \
	VMOVUPD right, (row*ROW+WIDTH)(AX)

#define PRODUCT(JOIN, WIDTH, V0, V1, V2, V3, V4, V5, V6, V7, V8, V9, V10, V11, V12) \
	XORQ R8, R8; \
columns: \
	XORQ R9, R9; \
rows: \
	LEAQ (DI)(R9*1), AX; \
	ADDQ R8, AX; \
	LEAQ (SI)(R9*1), R10; \
	LEAQ (DX)(R8*1), R11; \
	LOAD(WIDTH, 0, V0, V1); \
	LOAD(WIDTH, 1, V2, V3); \
	LOAD(WIDTH, 2, V4, V5); \
	LOAD(WIDTH, 3, V6, V7); \
	XORQ CX, CX; \
	PCALIGN $32; \
inner: \
	VMOVUPD (R11), V8; \
	VMOVUPD WIDTH(R11), V9; \
	UPDATE(JOIN, 0, V0, V1, V8, V9, V10, V11, V12); \
	UPDATE(JOIN, 1, V2, V3, V8, V9, V10, V11, V12); \
	UPDATE(JOIN, 2, V4, V5, V8, V9, V10, V11, V12); \
	UPDATE(JOIN, 3, V6, V7, V8, V9, V10, V11, V12); \
	ADDQ $ROW, R11; \
	INCQ CX; \
	CMPQ CX, $const_side; \
	JLT  inner; \
	STORE(WIDTH, 0, V0, V1); \
	STORE(WIDTH, 1, V2, V3); \
	STORE(WIDTH, 2, V4, V5); \
	STORE(WIDTH, 3, V6, V7); \
	ADDQ $(4*ROW), R9; \
	CMPQ R9, $(const_side*ROW); \
	JLT  rows; \
	ADDQ $(2*WIDTH), R8; \
	CMPQ R8, $ROW; \
	JLT  columns; \
	VZEROUPPER

#define AVX2(JOIN) PRODUCT(JOIN, 32, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)
#define AVX512(JOIN) PRODUCT(JOIN, 64, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12)

TEXT ·minPlusAVX2(SB), NOSPLIT, $0-24
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	AVX2(VADDPD)
	RET

TEXT ·minMaxAVX2(SB), NOSPLIT, $0-24
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	AVX2(VMAXPD)
	RET

TEXT ·minPlusAVX512(SB), NOSPLIT, $0-24
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	AVX512(VADDPD)
	RET

TEXT ·minMaxAVX512(SB), NOSPLIT, $0-24
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	AVX512(VMAXPD)
	RET
