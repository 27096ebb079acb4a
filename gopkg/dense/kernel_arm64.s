#include "go_asm.h"
#include "textflag.h"
#include "../internal/neon/neon.h"

// One body serves both joins. It holds a block of c, four rows by four vectors, in V0 to V15 while k
// runs over the tile. V16 to V19 hold a row of b.
//
// R0, R1, R2: c, a, b.  R3: column offset.  R4: row offset.  R5: a row of b.  R6: the k that are left.
// R7: the bytes of a row.  R8 to R11: the block's rows of a.  R12, R13: its rows of c.

#define ROW (const_side*8)

#define UPDATE(JOIN, first, from) \
	VLD1R.P 8(from), [V20.D2]; \
	JOIN(16, 20, 21); \
	JOIN(17, 20, 22); \
	JOIN(18, 20, 23); \
	JOIN(19, 20, 24); \
	FMIN_D2(21, first, first); \
	FMIN_D2(22, first+1, first+1); \
	FMIN_D2(23, first+2, first+2); \
	FMIN_D2(24, first+3, first+3)

#define PRODUCT(JOIN) \
	MOVD $ROW, R7; \
	MOVD $0, R3; \
columns: \
	MOVD $0, R4; \
rows: \
	ADD    R4, R0, R12; \
	ADD    R3, R12; \
	MOVD   R12, R13; \
	VLD1.P (R12)(R7), [V0.D2, V1.D2, V2.D2, V3.D2]; \
	VLD1.P (R12)(R7), [V4.D2, V5.D2, V6.D2, V7.D2]; \
	VLD1.P (R12)(R7), [V8.D2, V9.D2, V10.D2, V11.D2]; \
	VLD1.P (R12)(R7), [V12.D2, V13.D2, V14.D2, V15.D2]; \
	ADD    R4, R1, R8; \
	ADD    R7, R8, R9; \
	ADD    R7, R9, R10; \
	ADD    R7, R10, R11; \
	ADD    R3, R2, R5; \
	MOVD   $const_side, R6; \
inner: \
	VLD1.P (R5)(R7), [V16.D2, V17.D2, V18.D2, V19.D2]; \
	UPDATE(JOIN, 0, R8); \
	UPDATE(JOIN, 4, R9); \
	UPDATE(JOIN, 8, R10); \
	UPDATE(JOIN, 12, R11); \
	SUBS   $1, R6; \
	BNE    inner; \
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], (R13)(R7); \
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], (R13)(R7); \
	VST1.P [V8.D2, V9.D2, V10.D2, V11.D2], (R13)(R7); \
	VST1.P [V12.D2, V13.D2, V14.D2, V15.D2], (R13)(R7); \
	ADD    $(4*ROW), R4; \
	CMP    $(const_side*ROW), R4; \
	BLT    rows; \
	ADD    $64, R3; \
	CMP    $ROW, R3; \
	BLT    columns

TEXT ·minPlusNEON(SB), NOSPLIT, $0-24
	MOVD c+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	PRODUCT(FADD_D2)
	RET

TEXT ·minMaxNEON(SB), NOSPLIT, $0-24
	MOVD c+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	PRODUCT(FMAX_D2)
	RET
