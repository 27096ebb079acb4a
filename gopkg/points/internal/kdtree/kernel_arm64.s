#include "go_asm.h"
#include "textflag.h"
#include "../../../internal/neon/neon.h"

// The eight lanes are four vectors. V0 to V3: their squared distances.  V4 to V7: whatever of them
// has just been loaded.  V16 to V19: their fragments.
// V20: ownFragment.  V21: leastSquare.  V22: the bits of a position.  R0: the frame.  R8: its last.

#define EACH(DO) DO(0); DO(1); DO(2); DO(3)

#define CONSTANTS \
	ADD  $frame_fragments, R0, R2; \
	VLD1 (R2), [V16.D2, V17.D2, V18.D2, V19.D2]; \
	MOVD $const_ownFragment, R2; \
	VDUP R2, V20.D2; \
	MOVD $const_leastSquare, R2; \
	VDUP R2, V21.D2; \
	MOVD frame_nobody(R0), R2; \
	VDUP R2, V22.D2; \
	MOVD frame_last(R0), R8

// START begins a sum, given a fragment in each lane of V8.
#define START(i) \
	CMEQ_S4(8, 16+i, i); \
	AND_BITS(20, i, i); \
	ORR_BITS(21, i, i)

#define IS_NEARER(i) FCMGT_D2(i, 4+i, 4+i)

// ANY_NEARER makes R2 other than 0 if some key is below the last of its list.
#define ANY_NEARER \
	VLD1 (R8), [V4.D2, V5.D2, V6.D2, V7.D2]; \
	EACH(IS_NEARER); \
	ORR_BITS(5, 4, 4); \
	ORR_BITS(7, 6, 6); \
	ORR_BITS(6, 4, 4); \
	ANY_BIT(4, 2)

// ADD_GAP adds the square of the gap between two values and the range from V8 to V9.
#define ADD_GAP(i) \
	FMAX_D2(8, 4+i, 10); \
	FMIN_D2(9, 10, 10); \
	FSUB_D2(10, 4+i, 10); \
	FMLA_D2(10, 10, i)

#define ROUND_UP(i) ORR_BITS(22, i, i)

TEXT ·reachesVector(SB), NOSPLIT, $0-25
	MOVD  f+0(FP), R0
	MOVD  box+8(FP), R1
	MOVD  frame_values(R0), R3
	MOVD  frame_dimensions(R0), R4
	CONSTANTS
	MOVWU fragment+16(FP), R2
	VDUP  R2, V8.S4
	EACH(START)

axis:
	VLD2R.P 16(R1), [V8.D2, V9.D2]
	VLD1.P  64(R3), [V4.D2, V5.D2, V6.D2, V7.D2]
	EACH(ADD_GAP)
	SUBS $1, R4
	BNE  axis

	EACH(ROUND_UP)
	ANY_NEARER
	CMP  $0, R2
	CSET NE, R2
	MOVB R2, ret+24(FP)
	RET

#define ADD_SQUARE(i) \
	FSUB_D2(8, 4+i, 4+i); \
	FMLA_D2(4+i, 4+i, i)

// V8 holds the position.
#define MAKE_KEY(i) BIT_BITS(22, 8, i)

// INSERT leaves the lesser keys for a place of the lists from V10 on, and carries the greater on.
#define INSERT(i) \
	FMIN_D2(4+i, i, 10+i); \
	FMAX_D2(4+i, i, i)

// R1: the next value.  R5: the next fragment.  R6: the position.  R7: the points that are left.
TEXT ·offerVector(SB), NOSPLIT, $0-40
	MOVD f+0(FP), R0
	MOVD vectors+8(FP), R1
	MOVD fragments+16(FP), R5
	MOVD first+24(FP), R6
	MOVD count+32(FP), R7
	CONSTANTS

point:
	VLD1R.P 4(R5), [V8.S4]
	EACH(START)
	MOVD frame_values(R0), R3
	MOVD frame_dimensions(R0), R4

axis:
	VLD1R.P 8(R1), [V8.D2]
	VLD1.P  64(R3), [V4.D2, V5.D2, V6.D2, V7.D2]
	EACH(ADD_SQUARE)
	SUBS $1, R4
	BNE  axis

	VDUP R6, V8.D2
	EACH(MAKE_KEY)
	ANY_NEARER
	CBZ  R2, next
	MOVD frame_keys(R0), R3

place:
	VLD1   (R3), [V4.D2, V5.D2, V6.D2, V7.D2]
	EACH(INSERT)
	VST1.P [V10.D2, V11.D2, V12.D2, V13.D2], 64(R3)
	CMP    R8, R3
	BLS    place

next:
	ADD  $1, R6
	SUBS $1, R7
	BNE  point
	RET
