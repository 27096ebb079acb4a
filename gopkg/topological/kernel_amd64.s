#include "go_asm.h"
#include "textflag.h"

// One body serves both vector widths and both types of lane. Each of the four kernels gives it:
//
//	LOAD, which reads the line at (R8)(AX*1), makes the lanes above their ceilings unreached,
//	and goes on to the next position if that leaves none;
//	COMPARE, which compares the cost of the arc CX with R15, which LOAD has set to the greatest
//	cost that keeps some lane within its ceiling; and
//	FOLLOW, which takes the arc CX to the line at (R8)(DX*1), and clears the zero flag if a lane
//	there improves.
//
// DI: the frame.  BX: the word.  SI: the bits above the position last visited.
// R8, R9, R10, R11: lanes, waiting, targets, costs.  R12: the end of a span.
// R13, R14: the results.
#define VISIT(LOAD, COMPARE, FOLLOW) \
	MOVQ    frame_lanes(DI), R8; \
	MOVQ    frame_waiting(DI), R9; \
	MOVQ    frame_targets(DI), R10; \
	MOVQ    frame_costs(DI), R11; \
	MOVQ    $-1, SI; \
	XORQ    R13, R13; \
	XORQ    R14, R14; \
position: \
	ANDQ    (R9)(BX*8), SI; \
	JZ      done; \
	BSFQ    SI, CX; \
	MOVQ    $1, SI; \
	SHLXQ   CX, SI, SI; \
	XORQ    SI, (R9)(BX*8); \
	ORQ     SI, R13; \
	ADDQ    SI, SI; \
	NEGQ    SI; \
	MOVQ    BX, AX; \
	SHLQ    $6, AX; \
	ADDQ    CX, AX; \
	MOVQ    frame_spans(DI), DX; \
	MOVL    span_start(DX)(AX*8), CX; \
	MOVL    span_end(DX)(AX*8), R12; \
	CMPL    CX, R12; \
	JEQ     position; \
	SHLQ    $6, AX; \
	LOAD; \
arc: \
	COMPARE; \
	JA      position; \
	INCQ    R14; \
	MOVL    (4*const_lookAhead)(R10)(CX*4), AX; \
	SHLQ    $6, AX; \
	PREFETCHT0 (R8)(AX*1); \
	MOVL    (R10)(CX*4), AX; \
	CMPL    AX, frame_end(DI); \
	CMOVLCC frame_spare(DI), AX; \
	MOVQ    AX, DX; \
	SHLQ    $6, DX; \
	FOLLOW; \
	MOVL    $0, DX; \
	SETNE   DL; \
	SHLXQ   AX, DX, DX; \
	SHRL    $6, AX; \
	ORQ     DX, (R9)(AX*8); \
	INCL    CX; \
	CMPL    CX, R12; \
	JB      arc; \
	JMP     position; \
done: \
	VZEROUPPER

#define COMPARE_CODES CMPW (R11)(CX*2), R15
#define COMPARE_SUMS CMPQ (R11)(CX*8), R15 // floats that are not negative compare as integers do

// These two put the greatest lane of Y4 in R15. X10 holds every bit.
#define GREATEST_CODE \
	VEXTRACTI128 $1, Y4, X5; \
	VPMAXUW      X4, X5, X4; \
	VPXOR        X10, X4, X4; \
	VPHMINPOSUW  X4, X4; \
	VMOVD        X4, R15; \
	NOTL         R15

#define GREATEST_SUM \
	VEXTRACTF128 $1, Y4, X5; \
	VMAXPD       X4, X5, X4; \
	VUNPCKHPD    X4, X4, X5; \
	VMAXSD       X4, X5, X4; \
	VMOVQ        X4, R15

// With AVX2, a line is two vectors. Y0, Y1: the lanes being followed.  Y2, Y3: their ceilings.
// Y9: directBit in each lane, or +Inf.

#define FOLLOW_AVX2(BROADCAST, size, JOIN, MIN) \
	BROADCAST (R11)(CX*size), Y4; \
	VMOVDQU   (R8)(DX*1), Y5; \
	VMOVDQU   32(R8)(DX*1), Y6; \
	JOIN      Y0, Y4, Y7; \
	JOIN      Y1, Y4, Y8; \
	MIN       Y5, Y7, Y7; \
	MIN       Y6, Y8, Y8; \
	VMOVDQU   Y7, (R8)(DX*1); \
	VMOVDQU   Y8, 32(R8)(DX*1); \
	VPXOR     Y5, Y7, Y5; \
	VPXOR     Y6, Y8, Y6; \
	VPOR      Y5, Y6, Y5; \
	VPTEST    Y5, Y5

#define LOAD_CODES_AVX2 \
	VPANDN   (R8)(AX*1), Y9, Y0; \
	VPANDN   32(R8)(AX*1), Y9, Y1; \
	VPMINUW  Y0, Y2, Y4; \
	VPMINUW  Y1, Y3, Y5; \
	VPCMPEQW Y0, Y4, Y4; \
	VPCMPEQW Y1, Y5, Y5; \
	VPANDN   Y10, Y4, Y6; \
	VPANDN   Y10, Y5, Y7; \
	VPOR     Y6, Y0, Y0; \
	VPOR     Y7, Y1, Y1; \
	VPOR     Y4, Y5, Y6; \
	VPTEST   Y6, Y6; \
	JZ       position; \
	VPAND    Y2, Y4, Y4; \
	VPAND    Y3, Y5, Y5; \
	VPMAXUW  Y4, Y5, Y4; \
	GREATEST_CODE

#define LOAD_SUMS_AVX2 \
	VMOVUPD   (R8)(AX*1), Y0; \
	VMOVUPD   32(R8)(AX*1), Y1; \
	VSUBPD    Y0, Y2, Y4; \
	VSUBPD    Y1, Y3, Y5; \
	VBLENDVPD Y4, Y9, Y0, Y0; \
	VBLENDVPD Y5, Y9, Y1, Y1; \
	VMAXPD    Y4, Y5, Y4; \
	GREATEST_SUM; \
	TESTQ     R15, R15; \
	JS        position

#define FOLLOW_CODES_AVX2 FOLLOW_AVX2(VPBROADCASTW, 2, VPMAXUW, VPMINUW)
#define FOLLOW_SUMS_AVX2 FOLLOW_AVX2(VBROADCASTSD, 8, VADDPD, VMINPD)

#define INFINITY 0x7ff0000000000000

TEXT ·visitCodesAVX2(SB), NOSPLIT, $0-32
	MOVQ     f+0(FP), DI
	MOVQ     word+8(FP), BX
	MOVQ     frame_ceiling(DI), AX
	VMOVDQU  (AX), Y2
	VMOVDQU  32(AX), Y3
	VPCMPEQW Y10, Y10, Y10 // every bit, which is an unreached lane
	VPSRLW   $15, Y10, Y9
	VISIT(LOAD_CODES_AVX2, COMPARE_CODES, FOLLOW_CODES_AVX2)
	MOVQ     R13, visited+16(FP)
	MOVQ     R14, arcs+24(FP)
	RET

TEXT ·visitSumsAVX2(SB), NOSPLIT, $0-32
	MOVQ         f+0(FP), DI
	MOVQ         word+8(FP), BX
	MOVQ         frame_ceiling(DI), AX
	VMOVDQU      (AX), Y2
	VMOVDQU      32(AX), Y3
	MOVQ         $INFINITY, AX
	VMOVQ        AX, X9
	VPBROADCASTQ X9, Y9
	VISIT(LOAD_SUMS_AVX2, COMPARE_SUMS, FOLLOW_SUMS_AVX2)
	MOVQ         R13, visited+16(FP)
	MOVQ         R14, arcs+24(FP)
	RET

// With AVX-512, a line is one vector. Z0: the lanes being followed.  K1: those of them that are not
// above their ceilings, which are in Z2.  Z9: directBit in each lane.

#define LOAD_CODES_AVX512 \
	VPANDND  (R8)(AX*1), Z9, Z0; \
	VPCMPUW  $2, Z2, Z0, K1; \
	KORTESTD K1, K1; \
	JZ       position; \
	VMOVDQU16.Z   Z2, K1, Z4; \
	VEXTRACTI64X4 $1, Z4, Y5; \
	VPMAXUW       Y4, Y5, Y4; \
	GREATEST_CODE

#define FOLLOW_CODES_AVX512 \
	VPBROADCASTW (R11)(CX*2), Z4; \
	VMOVDQU64    (R8)(DX*1), Z5; \
	VPMAXUW      Z0, Z4, Z4; \
	VPCMPUW      $1, Z5, Z4, K1, K2; \
	VMOVDQU16    Z4, K2, Z5; \
	VMOVDQU64    Z5, (R8)(DX*1); \
	KORTESTD     K2, K2

#define LOAD_SUMS_AVX512 \
	VMOVUPD  (R8)(AX*1), Z0; \
	VCMPPD   $0x12, Z2, Z0, K1; \
	KORTESTW K1, K1; \
	JZ       position; \
	VSUBPD        Z0, Z2, Z4; \
	VEXTRACTF64X4 $1, Z4, Y5; \
	VMAXPD        Y4, Y5, Y4; \
	GREATEST_SUM

#define FOLLOW_SUMS_AVX512 \
	VBROADCASTSD (R11)(CX*8), Z4; \
	VMOVUPD      (R8)(DX*1), Z5; \
	VADDPD       Z0, Z4, Z4; \
	VCMPPD       $0x11, Z5, Z4, K1, K2; \
	VMOVAPD      Z4, K2, Z5; \
	VMOVUPD      Z5, (R8)(DX*1); \
	KORTESTW     K2, K2

TEXT ·visitCodesAVX512(SB), NOSPLIT, $0-32
	MOVQ         f+0(FP), DI
	MOVQ         word+8(FP), BX
	MOVQ         frame_ceiling(DI), AX
	VMOVDQU64    (AX), Z2
	MOVL         $const_directBit, AX
	VPBROADCASTW AX, Z9
	VPCMPEQW     X10, X10, X10
	VISIT(LOAD_CODES_AVX512, COMPARE_CODES, FOLLOW_CODES_AVX512)
	MOVQ         R13, visited+16(FP)
	MOVQ         R14, arcs+24(FP)
	RET

TEXT ·visitSumsAVX512(SB), NOSPLIT, $0-32
	MOVQ      f+0(FP), DI
	MOVQ      word+8(FP), BX
	MOVQ      frame_ceiling(DI), AX
	VMOVDQU64 (AX), Z2
	VISIT(LOAD_SUMS_AVX512, COMPARE_SUMS, FOLLOW_SUMS_AVX512)
	MOVQ      R13, visited+16(FP)
	MOVQ      R14, arcs+24(FP)
	RET
