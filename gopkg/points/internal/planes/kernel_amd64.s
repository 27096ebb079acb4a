#include "go_asm.h"
#include "textflag.h"

// DI: the rows.  R8, R9, R10: the others, their counts, and how many are left.
// SI, DX: the next plane of each row.  R11: the planes of the next block.  R12: their end.
// AX: the count.  Y0: the columns that differ.  Y1: those that have two values.
TEXT ·countVector(SB), NOSPLIT, $32-40
	MOVQ r+0(FP), DI
	MOVQ others+16(FP), R8
	MOVQ counts+24(FP), R9
	MOVQ count+32(FP), R10
	MOVQ Rows_Planes(DI), R12
	ADDQ (Rows_Planes+8)(DI), R12
	VPCMPEQD Y1, Y1, Y1

other:
	MOVQ  row+8(FP), SI
	MOVL  (R8), DX
	IMULQ Rows_RowWords(DI), DX
	SHLQ  $3, DX
	ADDQ  Rows_Words(DI), DX
	MOVQ  Rows_Planes(DI), R11
	XORL  AX, AX

block:
	CMPB    Rows_HasGaps(DI), $0
	JEQ     planes
	VMOVDQU (SI), Y1
	VPAND   (DX), Y1, Y1
	ADDQ    $32, SI
	ADDQ    $32, DX

planes:
	// CX counts up to 0, from minus the bytes of the block's planes. The first goes by itself,
	// and again with the second if their number is even.
	MOVBLZX (R11), CX
	SHLL    $5, CX
	ADDQ    CX, SI
	ADDQ    CX, DX
	NEGQ    CX
	VMOVDQU (SI)(CX*1), Y0
	VPXOR   (DX)(CX*1), Y0, Y0
	ADDQ    $32, CX
	ANDQ    $-64, CX
	JZ      count

two:
	VMOVDQU (SI)(CX*1), Y2
	VMOVDQU 32(SI)(CX*1), Y3
	VPXOR   (DX)(CX*1), Y2, Y2
	VPXOR   32(DX)(CX*1), Y3, Y3
	VPOR    Y2, Y3, Y2
	VPOR    Y2, Y0, Y0
	ADDQ    $64, CX
	JNZ     two

count:
	VPAND   Y1, Y0, Y0
	VMOVDQU Y0, (SP)
	POPCNTQ (SP), BX
	POPCNTQ 8(SP), CX
	POPCNTQ 16(SP), R13
	POPCNTQ 24(SP), R14
	ADDL    BX, CX
	ADDL    R13, R14
	ADDL    CX, AX
	ADDL    R14, AX
	CMPL    AX, (R9)
	JGT     counted
	INCQ    R11
	CMPQ    R11, R12
	JLT     block

counted:
	MOVL AX, (R9)
	ADDQ $4, R8
	ADDQ $4, R9
	DECQ R10
	JNZ  other
	VZEROUPPER
	RET
