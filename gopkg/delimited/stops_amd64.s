#include "textflag.h"

TEXT ·markVector(SB), NOSPLIT, $0-32
	MOVQ         text+0(FP), SI
	MOVQ         length+8(FP), CX
	MOVQ         wanted+16(FP), AX
	MOVQ         marks+24(FP), DI
	VPBROADCASTB (AX), Y0
	VPBROADCASTB 1(AX), Y1
	VPBROADCASTB 2(AX), Y2
	VPBROADCASTB 3(AX), Y3

next:
	VMOVDQU   (SI), Y4
	VPCMPEQB  Y0, Y4, Y5
	VPCMPEQB  Y1, Y4, Y6
	VPCMPEQB  Y2, Y4, Y7
	VPCMPEQB  Y3, Y4, Y8
	VPOR      Y5, Y6, Y5
	VPOR      Y7, Y8, Y7
	VPOR      Y5, Y7, Y5
	VPMOVMSKB Y5, AX
	MOVL      AX, (DI)
	ADDQ      $32, SI
	ADDQ      $4, DI
	SUBQ      $32, CX
	JG        next
	VZEROUPPER
	RET
