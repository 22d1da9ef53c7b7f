// A fixed-point format travels as one integer parameter. These macros build it and take it apart.
// A complex word is {imaginary, real}; modules with a PARTS parameter take either kind.
`ifndef FDSIC_DEFS_SVH
`define FDSIC_DEFS_SVH

`define FX_FLOOR       0
`define FX_TOWARD_ZERO 1
`define FX_HALF_UP     2
`define FX_HALF_EVEN   3
`define FX_SATURATE    0
`define FX_WRAP        1

`define FX_FORMAT(sign, width, frac, rounding, overflow) \
  (((overflow) << 27) + ((rounding) << 25) + ((sign) << 24) + (((frac) + 2048) << 12) + (width))
`define FX_SIGNED(width, frac, rounding, overflow)   `FX_FORMAT(1, width, frac, rounding, overflow)
`define FX_UNSIGNED(width, frac, rounding, overflow) `FX_FORMAT(0, width, frac, rounding, overflow)

`define FX_WIDTH(f)    ((f) & 4095)
`define FX_FRAC(f)     ((((f) >> 12) & 4095) - 2048)
`define FX_SIGN(f)     (((f) >> 24) & 1)
`define FX_ROUNDING(f) (((f) >> 25) & 3)
`define FX_OVERFLOW(f) (((f) >> 27) & 1)

// Declaration ranges.
`define FX_WORD(f, parts) [(parts) * `FX_WIDTH(f) - 1:0]
`define FX_REAL(f)        `FX_WORD(f, 1)
`define FX_COMPLEX(f)     `FX_WORD(f, 2)

`define FX_MAX(a, b) ((a) > (b) ? (a) : (b))

// Formats that hold a result exactly. All are signed, so an unsigned operand adds a bit.
`define FX_EXACT(width, frac) `FX_SIGNED(width, frac, `FX_FLOOR, `FX_WRAP)
`define FX_SIGNED_WIDTH(f)    (`FX_WIDTH(f) + 1 - `FX_SIGN(f))
`define FX_INTEGER(f)         (`FX_SIGNED_WIDTH(f) - `FX_FRAC(f))
`define FX_GROWN(f, bits)     `FX_EXACT(`FX_SIGNED_WIDTH(f) + (bits), `FX_FRAC(f))
`define FX_PRODUCT(a, b) \
  `FX_EXACT(`FX_SIGNED_WIDTH(a) + `FX_SIGNED_WIDTH(b), `FX_FRAC(a) + `FX_FRAC(b))
// One guard bit: (-1-j)^2 = 2j.
`define FX_COMPLEX_PRODUCT(a, b) (`FX_PRODUCT(a, b) + 1)
`define FX_SUM(a, b) `FX_EXACT( \
  `FX_MAX(`FX_INTEGER(a), `FX_INTEGER(b)) + 1 + `FX_MAX(`FX_FRAC(a), `FX_FRAC(b)), \
  `FX_MAX(`FX_FRAC(a), `FX_FRAC(b)))

// The same bits, read as 2^bits times the value.
`define FX_SHIFTED(f, bits) ((f) - (bits) * 4096)
// The non-negative half of a signed format.
`define FX_MAGNITUDE(f) ((f) - (1 << 24) - 1)

// Defaults, so that a module elaborates alone. Real formats come from fdsic_params.svh.
`define FX_ANY_SIGNED   `FX_SIGNED(16, 12, `FX_HALF_EVEN, `FX_SATURATE)
`define FX_ANY_UNSIGNED `FX_UNSIGNED(16, 12, `FX_HALF_EVEN, `FX_SATURATE)

// On AXI4-Stream each part fills whole bytes, the first signal in the lowest.
`define FDSIC_FIELD(f)    ((`FX_WIDTH(f) + 7) / 8 * 8)
`define FDSIC_TDATA(a, b) [2 * `FDSIC_FIELD(a) + 2 * `FDSIC_FIELD(b) - 1:0]

// From fdsic_shell to every fdsic_bank: {active, write, clear, address[31:0], data[63:0]}.
`define FDSIC_BUS [98:0]
// Counts the weights of the largest canceller: 960.
`define FDSIC_INDEX_BITS 10
`define FDSIC_INDEX      [`FDSIC_INDEX_BITS - 1:0]
`define FDSIC_AT(value)  (10'(value))

`define FDSIC_REQUIRE(label, condition, message) \
  if (!(condition)) begin : label \
    initial $fatal(1, message); \
  end
`define FDSIC_REQUIRE_SIZE(taps, order) \
  `FDSIC_REQUIRE(check_taps, (taps) >= 1 && (taps) <= 32, "TAPS must be 1 to 32") \
  `FDSIC_REQUIRE(check_order, (order) % 2 == 1 && (order) <= 9, "ORDER must be 1, 3, 5, 7 or 9")

`endif
