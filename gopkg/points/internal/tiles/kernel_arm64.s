#include "go_asm.h"
#include "textflag.h"
#include "../../../internal/neon/neon.h"

// V0 to V23 hold the tile, four registers to a row. V24 to V27 hold something of each column, and
// V28 and V29 of a row.
//
// R0: the strip.  R8 to R13: its rows.  R1: the panels.  R2: the columns' terms.  R3: all the panels.
// R4: those without a hit.  R5: the steps that are left.  R6: those of the run.

#define EACH_ROW(DO) DO(0, R8); DO(1, R9); DO(2, R10); DO(3, R11); DO(4, R12); DO(5, R13)

// WITH_COLUMNS combines each register of a row with that of its columns.
#define WITH_COLUMNS(OPERATION, row) \
	OPERATION(24, 4*row, 4*row); \
	OPERATION(25, 4*row+1, 4*row+1); \
	OPERATION(26, 4*row+2, 4*row+2); \
	OPERATION(27, 4*row+3, 4*row+3)

#define EACH_QUARTER(DO, row) DO(3, 4*row+3); DO(2, 4*row+2); DO(1, 4*row+1); DO(0, 4*row)

#define LOAD_COLUMNS(field) \
	ADD  $field, R2, R7; \
	VLD1 (R7), [V24.S4, V25.S4, V26.S4, V27.S4]

#define LOAD_ROW(field, row, into) \
	ADD   $(field+4*row), R0, R7; \
	VLD1R (R7), [into]

#define CLEAR(quarter, sums) EOR_BITS(sums, sums, sums)

#define FIND(row, from) \
	MOVD (strip_rows+8*row)(R0), from; \
	EACH_QUARTER(CLEAR, row)

#define START(row, from) WITH_COLUMNS(ADD_S4, row)

#define ADD_PRODUCT(quarter, sums) SDOT_S4(24+quarter, 28, sums)

#define STEP(row, from) \
	VLD1R.P 4(from), [V28.S4]; \
	EACH_QUARTER(ADD_PRODUCT, row)

#define TO_FLOATS(quarter, sums) SCVTF_S4(sums, sums)

#define SCALE(row, from) \
	EACH_QUARTER(TO_FLOATS, row); \
	WITH_COLUMNS(FMUL_S4, row)

#define ADD_LOST(row, from) WITH_COLUMNS(FADD_S4, row)

#define TAKE_FROM_OWED(quarter, sums) \
	FMUL_S4(28, sums, sums); \
	FSUB_S4(sums, 24+quarter, sums); \
	FADD_S4(29, sums, sums)

#define LEAST(row, from) \
	LOAD_ROW(strip_scale, row, V28.S4); \
	LOAD_ROW(strip_owed, row, V29.S4); \
	EACH_QUARTER(TAKE_FROM_OWED, row)

// COMPARE marks the hits of a quarter in V29.
#define COMPARE(quarter, least) \
	FMAX_S4(28, 24+quarter, 29); \
	FCMGE_S4(least, 29, 29)

#define GATHER_QUARTER(quarter, least) \
	COMPARE(quarter, least); \
	ORR_BITS(29, 31, 31)

#define GATHER_HITS(row, from) \
	LOAD_ROW(strip_limit, row, V28.S4); \
	EACH_QUARTER(GATHER_QUARTER, row)

// V30 holds the bit of each lane.
#define SHIFT_IN_QUARTER(quarter, least) \
	COMPARE(quarter, least); \
	VSHL $4, V31.S4, V31.S4; \
	BIT_BITS(30, 29, 31)

#define STORE_HITS(row, from) \
	LOAD_ROW(strip_limit, row, V28.S4); \
	VMOVI $0, V31.B16; \
	EACH_QUARTER(SHIFT_IN_QUARTER, row); \
	VADDV V31.S4, V31; \
	VMOV  V31.S[0], R7; \
	MOVH  R7, (strip_hits+2*row)(R0)

TEXT ·scanNEON(SB), NOSPLIT, $0-40
	MOVD s+0(FP), R0
	MOVD panels+8(FP), R1
	MOVD terms+16(FP), R2
	MOVD count+24(FP), R3
	MOVD $0, R4

panel:
	EACH_ROW(FIND)
	MOVD strip_steps(R0), R5

run:
	MOVD   $const_stepsInRun, R6
	CMP    R6, R5
	CSEL   LT, R5, R6, R6
	SUB    R6, R5
	VLD1.P 64(R1), [V24.S4, V25.S4, V26.S4, V27.S4]
	EACH_ROW(START)

step:
	VLD1.P 64(R1), [V24.S4, V25.S4, V26.S4, V27.S4]
	EACH_ROW(STEP)
	SUBS $1, R6
	BNE  step
	CBNZ R5, run

	LOAD_COLUMNS(columnTerms_scale)
	EACH_ROW(SCALE)
	LOAD_COLUMNS(columnTerms_lost)
	EACH_ROW(ADD_LOST)
	LOAD_COLUMNS(columnTerms_owed)
	EACH_ROW(LEAST)
	LOAD_COLUMNS(columnTerms_limit)
	VMOVI $0, V31.B16
	EACH_ROW(GATHER_HITS)
	ANY_BIT(31, 7)
	CBNZ R7, hit
	ADD  $columnTerms__size, R2
	ADD  $1, R4
	CMP  R3, R4
	BLT  panel
	B    done

hit:
	ADD    $strip_least, R0, R7
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R7)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R7)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R7)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], 64(R7)
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R7)
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R7)
	VMOVQ  $0x0000000200000001, $0x0000000800000004, V30
	EACH_ROW(STORE_HITS)

done:
	MOVD R4, ret+32(FP)
	RET

// R5: the next value of the vector.  R6: the values that are left.
TEXT ·multiplyNEON(SB), NOSPLIT, $0-40
	MOVD products+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD count+16(FP), R2
	MOVD vector+24(FP), R3
	MOVD stride+32(FP), R4

row:
	MOVD  R3, R5
	MOVD  R4, R6
	VMOVI $0, V0.B16
	VMOVI $0, V1.B16
	VMOVI $0, V2.B16
	VMOVI $0, V3.B16
	TBZ   $3, R6, sixteen
	VLD1.P 32(R1), [V4.S4, V5.S4]
	VLD1.P 32(R5), [V16.S4, V17.S4]
	VFMLA  V4.S4, V16.S4, V0.S4
	VFMLA  V5.S4, V17.S4, V1.S4
	SUBS   $8, R6
	BEQ    total

sixteen:
	VLD1.P 64(R1), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R5), [V16.S4, V17.S4, V18.S4, V19.S4]
	VFMLA  V4.S4, V16.S4, V0.S4
	VFMLA  V5.S4, V17.S4, V1.S4
	VFMLA  V6.S4, V18.S4, V2.S4
	VFMLA  V7.S4, V19.S4, V3.S4
	SUBS   $16, R6
	BNE    sixteen

total:
	FADD_S4(1, 0, 0)
	FADD_S4(3, 2, 2)
	FADD_S4(2, 0, 0)
	FADDP_S4(0, 0, 0)
	FADDP_S4(0, 0, 0)
	FMOVS.P F0, 4(R0)
	SUBS    $1, R2
	BNE     row
	RET
