#include "go_asm.h"
#include "textflag.h"

TEXT ·lines(SB), NOSPLIT, $0-16
	MOVQ address+0(FP), AX
	MOVQ count+8(FP), CX

line:
	PREFETCHT0 (AX)
	ADDQ $const_lineBytes, AX
	DECQ CX
	JNZ  line
	RET
