#include "go_asm.h"
#include "textflag.h"

TEXT ·lines(SB), NOSPLIT, $0-16
	MOVD address+0(FP), R0
	MOVD count+8(FP), R1

line:
	PRFM (R0), PLDL1KEEP
	ADD  $const_lineBytes, R0
	SUBS $1, R1
	BNE  line
	RET
