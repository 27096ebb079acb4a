#include "textflag.h"

// Y0 to Y11 hold the tile, two registers to a row. Y12 and Y13 hold a value of each column.
//
// SI: the rows.  DX: the columns.  CX: the dimensions that are left.

#define EACH_ROW(DO) \
	DO(0, Y0, Y1); \
	DO(1, Y2, Y3); \
	DO(2, Y4, Y5); \
	DO(3, Y6, Y7); \
	DO(4, Y8, Y9); \
	DO(5, Y10, Y11)

#define CLEAR(row, left, right) \
	VXORPS left, left, left; \
	VXORPS right, right, right

#define ADD_PRODUCTS(row, left, right) \
	VBROADCASTSS (4*row)(SI), Y14; \
	VFMADD231PS  Y12, Y14, left; \
	VFMADD231PS  Y13, Y14, right

// FINISH takes off what the row and the columns owe, and keeps the greatest scores in Y15.
#define FINISH(row, left, right) \
	VBROADCASTSS (4*row)(SI), Y14; \
	VSUBPS Y14, left, left; \
	VSUBPS Y14, right, right; \
	VSUBPS Y12, left, left; \
	VSUBPS Y13, right, right; \
	VMAXPS left, right, Y14; \
	VMAXPS Y14, Y15, Y15

#define STORE(row, left, right) \
	VMOVUPS left, (64*row)(DI); \
	VMOVUPS right, (64*row+32)(DI)

#define AT_LEAST $13

TEXT ·scoreAVX2(SB), NOSPLIT, $0-41
	MOVQ rows+8(FP), SI
	MOVQ columns+16(FP), DX
	MOVQ dimensions+24(FP), CX
	EACH_ROW(CLEAR)
	PCALIGN $32

dimension:
	VMOVUPS (DX), Y12
	VMOVUPS 32(DX), Y13
	EACH_ROW(ADD_PRODUCTS)
	ADDQ $24, SI
	ADDQ $64, DX
	DECQ CX
	JNZ  dimension

	VMOVUPS  (DX), Y12
	VMOVUPS  32(DX), Y13
	VPCMPEQD Y15, Y15, Y15
	VPSLLD   $23, Y15, Y15 // minus infinity
	EACH_ROW(FINISH)
	VBROADCASTSS least+32(FP), Y14
	VCMPPS AT_LEAST, Y14, Y15, Y15
	VTESTPS Y15, Y15
	SETNE ret+40(FP)
	JEQ   done
	MOVQ  scores+0(FP), DI
	EACH_ROW(STORE)

done:
	VZEROUPPER
	RET
