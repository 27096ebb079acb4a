#include "go_asm.h"
#include "textflag.h"
#include "../internal/neon/neon.h"

// A line is four vectors. V0 to V3: the lanes being followed.  V4 to V7: their ceilings.
// One body serves both types of lane. Each gives it:
//
//	KEEP, which makes a vector's lanes unreached if they are above their ceilings, marks the others
//	in V16, and raises V17 to the greatest cost that keeps one of those within its ceiling;
//	GREATEST, which puts the greatest lane of V17 in R15;
//	COST, which puts the cost of the arc R12 in R2, and in each lane of V8; and
//	JOIN and MIN.
//
// R0: the frame.  R1: the word.  R4: the bits above the position last visited.  R5: its address.
// R6, R7: end, spare.  R8, R9, R10, R11: lanes, waiting, targets, costs.  R12, R16: a span.
// R13, R14: the results.  R17: 1.
#define VISIT(KEEP, GREATEST, COST, JOIN, MIN) \
	MOVD  frame_ceiling(R0), R2; \
	VLD1  (R2), [V4.D2, V5.D2, V6.D2, V7.D2]; \
	MOVD  frame_lanes(R0), R8; \
	MOVD  frame_waiting(R0), R9; \
	MOVD  frame_targets(R0), R10; \
	MOVD  frame_costs(R0), R11; \
	MOVWU frame_end(R0), R6; \
	MOVWU frame_spare(R0), R7; \
	ADD   R1<<3, R9, R5; \
	MOVD  $-1, R4; \
	MOVD  $0, R13; \
	MOVD  $0, R14; \
	MOVD  $1, R17; \
position: \
	MOVD  (R5), R3; \
	ANDS  R3, R4; \
	BEQ   done; \
	RBIT  R4, R2; \
	CLZ   R2, R2; \
	LSL   R2, R17, R4; \
	EOR   R4, R3; \
	MOVD  R3, (R5); \
	ORR   R4, R13; \
	NEG   R4<<1, R4; \
	ADD   R1<<6, R2; \
	MOVD  frame_spans(R0), R3; \
	ADD   R2<<3, R3; \
	MOVWU span_start(R3), R12; \
	MOVWU span_end(R3), R16; \
	CMP   R12, R16; \
	BEQ   position; \
	ADD   R2<<6, R8, R2; \
	VLD1  (R2), [V0.D2, V1.D2, V2.D2, V3.D2]; \
	VEOR  V16.B16, V16.B16, V16.B16; \
	VEOR  V17.B16, V17.B16, V17.B16; \
	KEEP(0, 4); \
	KEEP(1, 5); \
	KEEP(2, 6); \
	KEEP(3, 7); \
	ANY_BIT(16, 2); \
	CBZ   R2, position; \
	GREATEST; \
arc: \
	COST; \
	CMP   R15, R2; \
	BHI   position; \
	ADD   $1, R14; \
	ADD   R12<<2, R10, R3; \
	MOVWU (4*const_lookAhead)(R3), R2; \
	ADD   R2<<6, R8, R2; \
	PRFM  (R2), PLDL1KEEP; \
	MOVWU (R3), R3; \
	CMP   R6, R3; \
	CSEL  HS, R7, R3, R3; \
	ADD   R3<<6, R8, R2; \
	VLD1  (R2), [V20.D2, V21.D2, V22.D2, V23.D2]; \
	FOLLOW(JOIN, MIN, 0); \
	FOLLOW(JOIN, MIN, 1); \
	FOLLOW(JOIN, MIN, 2); \
	FOLLOW(JOIN, MIN, 3); \
	VST1  [V24.D2, V25.D2, V26.D2, V27.D2], (R2); \
	ORR_BITS(21, 20, 20); \
	ORR_BITS(23, 22, 22); \
	ORR_BITS(22, 20, 20); \
	ANY_BIT(20, 2); \
	CMP   $0, R2; \
	CSET  NE, R2; \
	LSL   R3, R2; \
	LSR   $6, R3; \
	MOVD  (R9)(R3<<3), R19; \
	ORR   R2, R19; \
	MOVD  R19, (R9)(R3<<3); \
	ADD   $1, R12; \
	CMP   R16, R12; \
	BLO   arc; \
	B     position; \
done:

// FOLLOW takes a vector along the arc. It leaves the new line from V24 on, and from V20 on the bits
// that have changed.
#define FOLLOW(JOIN, MIN, i) \
	JOIN(8, i, 24+i); \
	MIN(20+i, 24+i, 24+i); \
	EOR_BITS(24+i, 20+i, 20+i)

// V18 holds directBit in each lane. A lane with every bit is unreached.
#define KEEP_CODES(lanes, ceilings) \
	BIC_BITS(18, lanes, lanes); \
	CMHS_H8(lanes, ceilings, 8); \
	ORN_BITS(8, lanes, lanes); \
	ORR_BITS(8, 16, 16); \
	AND_BITS(8, ceilings, 8); \
	UMAX_H8(8, 17, 17)

#define GREATEST_CODE \
	UMAXV_H8(17, 17); \
	VMOV V17.H[0], R15

#define COST_CODE \
	MOVHU (R11)(R12<<1), R2; \
	VDUP  R2, V8.H8

// V18 holds +Inf.
#define KEEP_SUMS(lanes, ceilings) \
	FCMGE_D2(lanes, ceilings, 8); \
	FSUB_D2(lanes, ceilings, 9); \
	ORR_BITS(8, 16, 16); \
	AND_BITS(8, 9, 9); \
	FMAX_D2(9, 17, 17); \
	BIC_BITS(8, 18, 8); \
	FMAX_D2(8, lanes, lanes)

// Floats that are not negative compare as integers do.
#define GREATEST_SUM \
	FMAXV_D2(17, 17); \
	VMOV V17.D[0], R15

#define COST_SUM \
	MOVD (R11)(R12<<3), R2; \
	VDUP R2, V8.D2

TEXT ·visitCodesNEON(SB), NOSPLIT, $0-32
	MOVD f+0(FP), R0
	MOVD word+8(FP), R1
	MOVD $const_directBit, R2
	VDUP R2, V18.H8
	VISIT(KEEP_CODES, GREATEST_CODE, COST_CODE, UMAX_H8, UMIN_H8)
	MOVD R13, visited+16(FP)
	MOVD R14, arcs+24(FP)
	RET

TEXT ·visitSumsNEON(SB), NOSPLIT, $0-32
	MOVD f+0(FP), R0
	MOVD word+8(FP), R1
	MOVD $0x7ff0000000000000, R2
	VDUP R2, V18.D2
	VISIT(KEEP_SUMS, GREATEST_SUM, COST_SUM, FADD_D2, FMIN_D2)
	MOVD R13, visited+16(FP)
	MOVD R14, arcs+24(FP)
	RET
