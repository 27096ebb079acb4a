#include "go_asm.h"
#include "textflag.h"

// The eight lanes are two vectors. Y0, Y1: their squared distances.
// Y13: ownFragment.  Y14: leastSquare.  Y15: the bits of a position.

#define LESS $0x11

DATA addends<>+0(SB)/8, $const_ownFragment
DATA addends<>+8(SB)/8, $const_leastSquare
GLOBL addends<>(SB), RODATA|NOPTR, $16

#define CONSTANTS \
	VPBROADCASTQ addends<>+0(SB), Y13; \
	VPBROADCASTQ addends<>+8(SB), Y14; \
	VPBROADCASTQ frame_nobody(DI), Y15

// START begins the sums, given a fragment in each lane of Y2.
#define START \
	VPCMPEQD frame_fragments(DI), Y2, Y0; \
	VPCMPEQD (frame_fragments+32)(DI), Y2, Y1; \
	VPAND    Y13, Y0, Y0; \
	VPAND    Y13, Y1, Y1; \
	VPOR     Y14, Y0, Y0; \
	VPOR     Y14, Y1, Y1

// ANY_NEARER clears the zero flag if some key is below the last of its list, which is at R8.
#define ANY_NEARER \
	VCMPPD  LESS, (R8), Y0, Y2; \
	VCMPPD  LESS, 32(R8), Y1, Y3; \
	VORPD   Y2, Y3, Y2; \
	VTESTPD Y2, Y2

// ADD_GAP adds the square of the gap between four values and the range from Y2 to Y3.
#define ADD_GAP(values, sum) \
	VMOVUPD     values, Y4; \
	VMAXPD      Y2, Y4, Y5; \
	VMINPD      Y3, Y5, Y5; \
	VSUBPD      Y5, Y4, Y4; \
	VFMADD231PD Y4, Y4, sum

TEXT ·reachesVector(SB), NOSPLIT, $0-25
	MOVQ f+0(FP), DI
	MOVQ box+8(FP), SI
	MOVQ frame_values(DI), DX
	MOVQ frame_dimensions(DI), CX
	MOVQ frame_last(DI), R8
	CONSTANTS
	MOVL         fragment+16(FP), AX
	VMOVD        AX, X2
	VPBROADCASTD X2, Y2
	START

axis:
	VBROADCASTSD (SI), Y2
	VBROADCASTSD 8(SI), Y3
	ADD_GAP((DX), Y0)
	ADD_GAP(32(DX), Y1)
	ADDQ $16, SI
	ADDQ $64, DX
	DECQ CX
	JNZ  axis

	VPOR  Y15, Y0, Y0
	VPOR  Y15, Y1, Y1
	ANY_NEARER
	SETNE ret+24(FP)
	VZEROUPPER
	RET

// INSERT leaves the lesser keys in a place of the lists, and carries the greater on.
#define INSERT(place, carried) \
	VMOVUPD place, Y2; \
	VMINPD  Y2, carried, Y3; \
	VMAXPD  Y2, carried, carried; \
	VMOVUPD Y3, place

// SI: the next value.  BX: the next fragment.  R9: the points that are left.
// Y11: the position.  Y12: −1.
TEXT ·offerVector(SB), NOSPLIT, $0-40
	MOVQ f+0(FP), DI
	MOVQ vectors+8(FP), SI
	MOVQ fragments+16(FP), BX
	MOVQ count+32(FP), R9
	MOVQ frame_last(DI), R8
	CONSTANTS
	VPBROADCASTQ first+24(FP), Y11
	VPCMPEQD     Y12, Y12, Y12

point:
	VPBROADCASTD (BX), Y2
	START
	MOVQ frame_values(DI), DX
	MOVQ frame_dimensions(DI), CX

axis:
	VBROADCASTSD (SI), Y2
	VSUBPD       (DX), Y2, Y3
	VSUBPD       32(DX), Y2, Y4
	VFMADD231PD  Y3, Y3, Y0
	VFMADD231PD  Y4, Y4, Y1
	ADDQ $8, SI
	ADDQ $64, DX
	DECQ CX
	JNZ  axis

	VPANDN Y0, Y15, Y0
	VPANDN Y1, Y15, Y1
	VPOR   Y11, Y0, Y0
	VPOR   Y11, Y1, Y1
	ANY_NEARER
	JZ     next
	MOVQ   frame_keys(DI), DX

place:
	INSERT((DX), Y0)
	INSERT(32(DX), Y1)
	ADDQ $64, DX
	CMPQ DX, R8
	JLS  place

next:
	VPSUBQ Y12, Y11, Y11
	ADDQ   $4, BX
	DECQ   R9
	JNZ    point
	VZEROUPPER
	RET
