#include "go_asm.h"
#include "textflag.h"

DATA leastLength<>(SB)/8, $((1023+const_leastExponent)<<52)
GLOBL leastLength<>(SB), RODATA|NOPTR, $8

// EACH_DIFFERENCE puts values·factor − centre in Y1 four at a time, and then in X1 one at a time.
// AX: the value.  R8: the end of the whole fours.  Y0: the factor.
#define EACH_DIFFERENCE(fours, ones, done, FOUR, ONE) \
	XORQ AX, AX; \
fours: \
	CMPQ   AX, R8; \
	JEQ    ones; \
	VMULPD (SI)(AX*8), Y0, Y1; \
	VSUBPD (DX)(AX*8), Y1, Y1; \
	FOUR; \
	ADDQ   $4, AX; \
	JMP    fours; \
ones: \
	CMPQ   AX, CX; \
	JEQ    done; \
	VMOVSD (SI)(AX*8), X1; \
	VMULSD X0, X1, X1; \
	VSUBSD (DX)(AX*8), X1, X1; \
	ONE; \
	INCQ   AX; \
	JMP    ones; \
done:

// Y2 holds the greatest so far, and Y3 every bit but the sign.
#define KEEP_GREATEST \
	VANDPD Y3, Y1, Y1; \
	VMAXPD Y1, Y2, Y2

// Y2 holds 1 over the unit.
#define STORE_FOUR \
	VMULPD     Y2, Y1, Y1; \
	VCVTPD2PSY Y1, X1; \
	VMOVUPS    X1, (DI)(AX*4)

#define STORE_ONE \
	VMULSD    X2, X1, X1; \
	VCVTSD2SS X1, X1, X1; \
	VMOVSS    X1, (DI)(AX*4)

TEXT ·subtractAVX2(SB), NOSPLIT, $0-48
	MOVQ residual+0(FP), DI
	MOVQ values+8(FP), SI
	MOVQ centre+24(FP), DX
	MOVQ count+32(FP), CX
	MOVQ CX, R8
	ANDQ $-4, R8
	VBROADCASTSD factor+16(FP), Y0
	VBROADCASTSD leastLength<>(SB), Y2
	VPCMPEQD     Y3, Y3, Y3
	VPSRLQ       $1, Y3, Y3
	EACH_DIFFERENCE(measureFours, measureOnes, measured, KEEP_GREATEST, KEEP_GREATEST)

	VEXTRACTF128 $1, Y2, X1
	VMAXPD       X1, X2, X2
	VUNPCKHPD    X2, X2, X1
	VMAXSD       X1, X2, X2
	VMOVSD       X2, ret+40(FP)
	MOVQ         $(1023<<52), AX // the bits of 1
	VMOVQ        AX, X1
	VDIVSD       X2, X1, X2
	VBROADCASTSD X2, Y2
	EACH_DIFFERENCE(storeFours, storeOnes, stored, STORE_FOUR, STORE_ONE)
	VZEROUPPER
	RET

// ADD_PAIRS leaves in the first two lanes of X0 the sums of the first two of every four lanes of
// Y0, and of the last two.
#define ADD_PAIRS \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X1, X0, X0; \
	VHADDPS      X0, X0, X0

TEXT ·squareHalvesAVX2(SB), NOSPLIT, $0-24
	MOVQ   values+0(FP), SI
	MOVQ   count+8(FP), CX
	VXORPS Y0, Y0, Y0

eight:
	VMOVUPS     (SI), Y1
	VFMADD231PS Y1, Y1, Y0
	ADDQ $32, SI
	SUBQ $8, CX
	JNZ  eight

	ADD_PAIRS
	VMOVSS    X0, first+16(FP)
	VMOVSHDUP X0, X0
	VMOVSS    X0, second+20(FP)
	VZEROUPPER
	RET

// Y0: the squares of what is lost.  Y2: the factor.  X3: rowOffset in each byte.
TEXT ·roundAVX2(SB), NOSPLIT, $0-36
	MOVQ row+0(FP), DI
	MOVQ values+8(FP), SI
	MOVQ count+24(FP), CX
	VBROADCASTSS factor+16(FP), Y2
	MOVL         $const_rowOffset, AX
	VMOVD        AX, X3
	VPBROADCASTB X3, X3
	VXORPS       Y0, Y0, Y0

eight:
	VMULPS       (SI), Y2, Y1
	VCVTPS2DQ    Y1, Y4
	VCVTDQ2PS    Y4, Y5
	VSUBPS       Y5, Y1, Y1
	VFMADD231PS  Y1, Y1, Y0
	VEXTRACTI128 $1, Y4, X5
	VPACKSSDW    X5, X4, X4
	VPACKSSWB    X4, X4, X4
	VPADDB       X3, X4, X4
	VMOVQ        X4, (DI)
	ADDQ $32, SI
	ADDQ $8, DI
	SUBQ $8, CX
	JNZ  eight

	ADD_PAIRS
	VHADDPS X0, X0, X0
	VMOVSS  X0, ret+32(FP)
	VZEROUPPER
	RET
