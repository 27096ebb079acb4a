// NEON instructions that Go's assembler lacks. They take the numbers of vector registers, in Go's
// order: FSUB_D2(m, n, d) puts Vn − Vm in Vd, and a comparison asks whether Vn stands so to Vm. The
// suffix names the lanes: two of 64 bits, four of 32, or eight of 16.
//
// The go command does not notice a change to this file, so follow one with `go clean -cache`.

#define ENCODE(code, m, n, d) WORD $(code+((m)<<16)+((n)<<5)+(d))

#define FADD_D2(m, n, d)  ENCODE(0x4e60d400, m, n, d)
#define FSUB_D2(m, n, d)  ENCODE(0x4ee0d400, m, n, d)
#define FMUL_D2(m, n, d)  ENCODE(0x6e60dc00, m, n, d)
#define FMLA_D2(m, n, d)  ENCODE(0x4e60cc00, m, n, d)
#define FMIN_D2(m, n, d)  ENCODE(0x4ee0f400, m, n, d)
#define FMAX_D2(m, n, d)  ENCODE(0x4e60f400, m, n, d)
#define FCMGE_D2(m, n, d) ENCODE(0x6e60e400, m, n, d)
#define FCMGT_D2(m, n, d) ENCODE(0x6ee0e400, m, n, d)

#define FADD_S4(m, n, d)  ENCODE(0x4e20d400, m, n, d)
#define FADDP_S4(m, n, d) ENCODE(0x6e20d400, m, n, d)
#define FSUB_S4(m, n, d)  ENCODE(0x4ea0d400, m, n, d)
#define FMUL_S4(m, n, d)  ENCODE(0x6e20dc00, m, n, d)
#define FMAX_S4(m, n, d)  ENCODE(0x4e20f400, m, n, d)
#define FCMGE_S4(m, n, d) ENCODE(0x6e20e400, m, n, d)
#define SCVTF_S4(n, d)    ENCODE(0x4e21d800, 0, n, d)
#define ADD_S4(m, n, d)   ENCODE(0x4ea08400, m, n, d)
#define CMEQ_S4(m, n, d)  ENCODE(0x6ea08c00, m, n, d)
#define SDOT_S4(m, n, d)  ENCODE(0x4e809400, m, n, d)

#define UMIN_H8(m, n, d) ENCODE(0x6e606c00, m, n, d)
#define UMAX_H8(m, n, d) ENCODE(0x6e606400, m, n, d)
#define CMHS_H8(m, n, d) ENCODE(0x6e603c00, m, n, d)

// These put the greatest lane of Vn in the first of Vd.
#define FMAXV_D2(n, d) ENCODE(0x7e70f800, 0, n, d)
#define UMAXV_H8(n, d) ENCODE(0x6e70a800, 0, n, d)

// BIC and ORN turn the bits of Vm first. BIT copies those bits of Vn that are set in Vm.
#define AND_BITS(m, n, d) ENCODE(0x4e201c00, m, n, d)
#define BIC_BITS(m, n, d) ENCODE(0x4e601c00, m, n, d)
#define ORR_BITS(m, n, d) ENCODE(0x4ea01c00, m, n, d)
#define ORN_BITS(m, n, d) ENCODE(0x4ee01c00, m, n, d)
#define EOR_BITS(m, n, d) ENCODE(0x6e201c00, m, n, d)
#define BIT_BITS(m, n, d) ENCODE(0x6ea01c00, m, n, d)

// ANY_BIT makes a general register 0 only if Vn has no bit set. It spoils Vn.
#define ANY_BIT(n, register) \
	ENCODE(0x6ea0a400, n, n, n); \
	WORD $(0x9e660000+((n)<<5)+register)
