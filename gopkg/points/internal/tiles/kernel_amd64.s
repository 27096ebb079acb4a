#include "go_asm.h"
#include "textflag.h"

// Y0 to Y11 hold the tile, two registers to a row. Y12 and Y13 hold a step of each column, and Y14
// one of a row.
//
// DI: the strip.  R8 to R13: its rows.  SI: the panels.  DX: the columns' terms.
// AX: the step.  CX: the end of its run.  BX: the panels without a hit.  R14: all the panels.

#define EACH_ROW(DO) \
	DO(0, R8, Y0, Y1); \
	DO(1, R9, Y2, Y3); \
	DO(2, R10, Y4, Y5); \
	DO(3, R11, Y6, Y7); \
	DO(4, R12, Y8, Y9); \
	DO(5, R13, Y10, Y11)

#define FIND(row, from, left, right) MOVQ (strip_rows+8*row)(DI), from

#define START(row, from, left, right) \
	VMOVDQA Y12, left; \
	VMOVDQA Y13, right

#define ADD_EARLIER(row, from, left, right) \
	VPADDD (strip_least+64*row)(DI), left, left; \
	VPADDD (strip_least+64*row+32)(DI), right, right

#define STORE(row, from, left, right) \
	VMOVDQU left, (strip_least+64*row)(DI); \
	VMOVDQU right, (strip_least+64*row+32)(DI)

// LEAST needs the columns' scales in Y12 and Y13.
#define LEAST(row, from, left, right) \
	VCVTDQ2PS    left, left; \
	VCVTDQ2PS    right, right; \
	VFMADD213PS  columnTerms_lost(DX), Y12, left; \
	VFMADD213PS  (columnTerms_lost+32)(DX), Y13, right; \
	VBROADCASTSS (strip_scale+4*row)(DI), Y14; \
	VFNMADD213PS columnTerms_owed(DX), Y14, left; \
	VFNMADD213PS (columnTerms_owed+32)(DX), Y14, right; \
	VBROADCASTSS (strip_owed+4*row)(DI), Y14; \
	VADDPS       Y14, left, left; \
	VADDPS       Y14, right, right

#define AT_MOST $0x12

// COMPARE marks the hits of a row in Y12 and Y13.
#define COMPARE(row, left, right) \
	VBROADCASTSS (strip_limit+4*row)(DI), Y14; \
	VMAXPS columnTerms_limit(DX), Y14, Y12; \
	VMAXPS (columnTerms_limit+32)(DX), Y14, Y13; \
	VCMPPS AT_MOST, Y12, left, Y12; \
	VCMPPS AT_MOST, Y13, right, Y13

#define GATHER_HITS(row, from, left, right) \
	COMPARE(row, left, right); \
	VORPS Y12, Y13, Y12; \
	VORPS Y12, Y15, Y15

#define STORE_HITS(row, from, left, right) \
	COMPARE(row, left, right); \
	VMOVMSKPS Y12, AX; \
	VMOVMSKPS Y13, CX; \
	MOVB      AX, (strip_hits+2*row)(DI); \
	MOVB      CX, (strip_hits+2*row+1)(DI)

// One body serves each way to multiply. STEP adds a step of every row, and WIDEN makes the sums of
// a run 32 bits wide.
#define SCAN(STEP, WIDEN) \
	EACH_ROW(FIND); \
	XORQ BX, BX; \
panel: \
	XORQ AX, AX; \
run: \
	LEAQ    const_stepsInRun(AX), CX; \
	CMPQ    CX, strip_steps(DI); \
	CMOVQGT strip_steps(DI), CX; \
	VMOVDQU (SI), Y12; \
	VMOVDQU 32(SI), Y13; \
	ADDQ    $64, SI; \
	EACH_ROW(START); \
	PCALIGN $32; \
step: \
	VMOVDQU (SI), Y12; \
	VMOVDQU 32(SI), Y13; \
	STEP; \
	ADDQ $64, SI; \
	INCQ AX; \
	CMPQ AX, CX; \
	JLT  step; \
	WIDEN; \
	CMPQ AX, $const_stepsInRun; \
	JLE  summed; \
	EACH_ROW(ADD_EARLIER); \
summed: \
	CMPQ AX, strip_steps(DI); \
	JEQ  judge; \
	EACH_ROW(STORE); \
	JMP  run; \
judge: \
	VMOVUPS columnTerms_scale(DX), Y12; \
	VMOVUPS (columnTerms_scale+32)(DX), Y13; \
	EACH_ROW(LEAST); \
	VXORPS  Y15, Y15, Y15; \
	EACH_ROW(GATHER_HITS); \
	VTESTPS Y15, Y15; \
	JNZ  hit; \
	ADDQ $columnTerms__size, DX; \
	INCQ BX; \
	CMPQ BX, R14; \
	JLT  panel; \
	JMP  done; \
hit: \
	EACH_ROW(STORE); \
	EACH_ROW(STORE_HITS); \
done: \
	VZEROUPPER

#define ADD_NARROW(row, from, left, right) \
	VPBROADCASTD (from)(AX*4), Y14; \
	VPMADDUBSW   Y12, Y14, Y15; \
	VPMADDUBSW   Y13, Y14, Y14; \
	VPADDW       Y15, left, left; \
	VPADDW       Y14, right, right

#define ADD_HALVES(row, from, left, right) \
	VPMADDWD Y15, left, left; \
	VPMADDWD Y15, right, right

#define STEP_AVX2 EACH_ROW(ADD_NARROW)

#define WIDEN_AVX2 \
	VPCMPEQW Y15, Y15, Y15; \
	VPSRLW   $15, Y15, Y15; \
	EACH_ROW(ADD_HALVES)

#define ARE_WIDE NOP

#define ADD_WIDE(row, from, left, right) \
	VPBROADCASTD (from)(AX*4), Y14; \
	VPDPBUSD     Y12, Y14, left; \
	VPDPBUSD     Y13, Y14, right

#define STEP_AVX512_VNNI EACH_ROW(ADD_WIDE)

// The assembler knows VPDPBUSD only in its form for AVX-512. This is the other, of Y14 with the
// registers that have these numbers, of which the first is from 8 up.
#define VEX_VPDPBUSD(column, sum) \
	BYTE $0xc4; BYTE $(0xc2-(((sum)&8)<<4)); BYTE $0x0d; BYTE $0x50; BYTE $(0xc0+(((sum)&7)<<3)+(column&7))

#define ADD_WIDE_VEX(row, from, left, right) \
	VPBROADCASTD (from)(AX*4), Y14; \
	VEX_VPDPBUSD(12, 2*row); \
	VEX_VPDPBUSD(13, 2*row+1)

#define STEP_AVX_VNNI EACH_ROW(ADD_WIDE_VEX)

TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), DI
	MOVQ panels+8(FP), SI
	MOVQ terms+16(FP), DX
	MOVQ count+24(FP), R14
	SCAN(STEP_AVX2, WIDEN_AVX2)
	MOVQ BX, ret+32(FP)
	RET

TEXT ·scanAVXVNNI(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), DI
	MOVQ panels+8(FP), SI
	MOVQ terms+16(FP), DX
	MOVQ count+24(FP), R14
	SCAN(STEP_AVX_VNNI, ARE_WIDE)
	MOVQ BX, ret+32(FP)
	RET

TEXT ·scanAVX512VNNI(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), DI
	MOVQ panels+8(FP), SI
	MOVQ terms+16(FP), DX
	MOVQ count+24(FP), R14
	SCAN(STEP_AVX512_VNNI, ARE_WIDE)
	MOVQ BX, ret+32(FP)
	RET

#define ADD_EIGHT(offset, sum) \
	VMOVUPS     offset(SI)(AX*4), Y4; \
	VFMADD231PS offset(DX)(AX*4), Y4, sum

// AX: the value.  R8: the end of the whole blocks of 32.
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-40
	MOVQ products+0(FP), DI
	MOVQ rows+8(FP), SI
	MOVQ count+16(FP), BX
	MOVQ vector+24(FP), DX
	MOVQ stride+32(FP), CX
	MOVQ CX, R8
	ANDQ $-32, R8

row:
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0
	TESTQ  R8, R8
	JZ     rest
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3

block:
	ADD_EIGHT(0, Y0)
	ADD_EIGHT(32, Y1)
	ADD_EIGHT(64, Y2)
	ADD_EIGHT(96, Y3)
	ADDQ   $32, AX
	CMPQ   AX, R8
	JLT    block
	VADDPS Y1, Y0, Y0
	VADDPS Y3, Y2, Y2
	VADDPS Y2, Y0, Y0

rest:
	CMPQ AX, CX
	JEQ  total
	ADD_EIGHT(0, Y0)
	ADDQ $8, AX
	JMP  rest

total:
	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VMOVHLPS     X0, X0, X1
	VADDPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VADDSS       X1, X0, X0
	VMOVSS       X0, (DI)
	ADDQ         $4, DI
	LEAQ         (SI)(CX*4), SI
	DECQ         BX
	JNZ          row
	VZEROUPPER
	RET
