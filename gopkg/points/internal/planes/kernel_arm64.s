#include "go_asm.h"
#include "textflag.h"

// R0: the rows.  R1, R2, R3: the others, their counts, and how many are left.
// R4, R5: the next plane of each row.  R6: the planes of the next block.  R7: their end.
// R8: the count.  R9: its limit.  V0, V1: the columns that differ.  V2, V3: those with two values.
TEXT ·countVector(SB), NOSPLIT, $0-40
	MOVD  r+0(FP), R0
	MOVD  others+16(FP), R1
	MOVD  counts+24(FP), R2
	MOVD  count+32(FP), R3
	MOVD  Rows_Planes(R0), R11
	MOVD  (Rows_Planes+8)(R0), R7
	ADD   R11, R7
	MOVD  Rows_RowWords(R0), R12
	MOVD  Rows_Words(R0), R13
	MOVBU Rows_HasGaps(R0), R14
	VMOVI $255, V2.B16
	VMOVI $255, V3.B16

other:
	MOVD    row+8(FP), R4
	MOVWU.P 4(R1), R5
	MUL     R12, R5
	ADD     R5<<3, R13, R5
	MOVD    R11, R6
	MOVD    $0, R8
	MOVW    (R2), R9

block:
	MOVBU.P 1(R6), R10
	VMOVI   $0, V0.B16
	VMOVI   $0, V1.B16
	CBZ     R14, plane
	VLD1.P  32(R4), [V2.B16, V3.B16]
	VLD1.P  32(R5), [V6.B16, V7.B16]
	VAND    V6.B16, V2.B16, V2.B16
	VAND    V7.B16, V3.B16, V3.B16

plane:
	VLD1.P 32(R4), [V4.B16, V5.B16]
	VLD1.P 32(R5), [V6.B16, V7.B16]
	VEOR   V6.B16, V4.B16, V4.B16
	VEOR   V7.B16, V5.B16, V5.B16
	VORR   V4.B16, V0.B16, V0.B16
	VORR   V5.B16, V1.B16, V1.B16
	SUBS   $1, R10
	BNE    plane

	VAND    V2.B16, V0.B16, V0.B16
	VAND    V3.B16, V1.B16, V1.B16
	VCNT    V0.B16, V0.B16
	VCNT    V1.B16, V1.B16
	VADD    V1.B16, V0.B16, V0.B16
	VUADDLV V0.B16, V0
	VMOV    V0.H[0], R10
	ADD     R10, R8
	CMP     R9, R8
	BGT     counted
	CMP     R7, R6
	BLO     block

counted:
	MOVW.P R8, 4(R2)
	SUBS   $1, R3
	BNE    other
	RET
