#include "textflag.h"
#include "../internal/neon/neon.h"

// Eight lanes at a time are in V0 to V3, and those at the arc's end in V4 to V7. V16 has the cost.
#define EIGHT(DO) \
	VLD1.P 64(R0), [V0.D2, V1.D2, V2.D2, V3.D2]; \
	VLD1   (R1), [V4.D2, V5.D2, V6.D2, V7.D2]; \
	DO(0, 4); \
	DO(1, 5); \
	DO(2, 6); \
	DO(3, 7)

// V17 gathers the lanes that fell.
#define RELAX(here, there) \
	FADD_D2(16, here, here); \
	FCMGT_D2(here, there, 8); \
	FMIN_D2(here, there, there); \
	ORR_BITS(8, 17, 17)

#define RELAX_EIGHT \
	EIGHT(RELAX); \
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R1)

TEXT ·relaxNEON(SB), NOSPLIT, $0-25
	MOVD from+0(FP), R0
	MOVD to+8(FP), R1
	MOVD cost+16(FP), R2
	VDUP R2, V16.D2
	VEOR V17.B16, V17.B16, V17.B16
	RELAX_EIGHT
	RELAX_EIGHT
	RELAX_EIGHT
	RELAX_EIGHT
	ANY_BIT(17, 2)
	CMP  $0, R2
	CSET NE, R2
	MOVB R2, ret+24(FP)
	RET

// TIES gathers in V17 the bits of two lanes, which V19 holds. It compares a difference with 0, in
// V20, so that a lane in which neither end is reached gives NaN, which is no tie.
#define TIES(here, there) \
	FADD_D2(16, here, here); \
	FMUL_D2(18, here, here); \
	FSUB_D2(there, here, here); \
	FCMGE_D2(here, 20, here); \
	BIT_BITS(19, here, 17); \
	VSHL $2, V19.D2, V19.D2

#define TIES_EIGHT \
	EIGHT(TIES); \
	ADD $64, R1

TEXT ·tiesNEON(SB), NOSPLIT, $0-36
	MOVD  from+0(FP), R0
	MOVD  to+8(FP), R1
	MOVD  cost+16(FP), R2
	MOVD  shrink+24(FP), R3
	VDUP  R2, V16.D2
	VDUP  R3, V18.D2
	VEOR  V17.B16, V17.B16, V17.B16
	VEOR  V20.B16, V20.B16, V20.B16
	VMOVQ $1, $2, V19
	TIES_EIGHT
	TIES_EIGHT
	TIES_EIGHT
	TIES_EIGHT
	VMOV  V17.D[0], R2
	VMOV  V17.D[1], R3
	ORR   R3, R2
	MOVW  R2, ret+32(FP)
	RET
