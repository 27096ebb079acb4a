#include "textflag.h"

// RELAX handles the four lanes at an offset. Y0 has the cost, and Y1 gathers the lanes that fell.
#define RELAX(offset) \
	VADDPD  offset(SI), Y0, Y2 \
	VMOVUPD offset(DI), Y3     \
	VCMPPD  $0x11, Y3, Y2, Y4  \
	VMINPD  Y3, Y2, Y2         \
	VORPD   Y4, Y1, Y1         \
	VMOVUPD Y2, offset(DI)

// func relaxAVX2(from, to *row, cost float64) bool
TEXT ·relaxAVX2(SB), NOSPLIT, $0-25
	MOVQ         from+0(FP), SI
	MOVQ         to+8(FP), DI
	VBROADCASTSD cost+16(FP), Y0
	VXORPD       Y1, Y1, Y1
	RELAX(0)
	RELAX(32)
	RELAX(64)
	RELAX(96)
	RELAX(128)
	RELAX(160)
	RELAX(192)
	RELAX(224)
	VTESTPD      Y1, Y1
	SETNE        ret+24(FP)
	VZEROUPPER
	RET

// TIES shifts the bits of the four lanes at an offset into AX. It compares a difference with 0, in
// Y3, so that a lane in which neither end is reached gives NaN, which is no tie.
#define TIES(offset) \
	VADDPD    offset(SI), Y0, Y2 \
	VMULPD    Y1, Y2, Y2         \
	VSUBPD    offset(DI), Y2, Y2 \
	VCMPPD    $0x12, Y3, Y2, Y2  \
	VMOVMSKPD Y2, BX             \
	SHLL      $4, AX             \
	ORL       BX, AX

// func tiesAVX2(from, to *row, cost, shrink float64) uint32
TEXT ·tiesAVX2(SB), NOSPLIT, $0-36
	MOVQ         from+0(FP), SI
	MOVQ         to+8(FP), DI
	VBROADCASTSD cost+16(FP), Y0
	VBROADCASTSD shrink+24(FP), Y1
	VXORPD       Y3, Y3, Y3
	XORL         AX, AX
	TIES(224)
	TIES(192)
	TIES(160)
	TIES(128)
	TIES(96)
	TIES(64)
	TIES(32)
	TIES(0)
	MOVL         AX, ret+32(FP)
	VZEROUPPER
	RET
