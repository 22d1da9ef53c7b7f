// SPDX-License-Identifier: MIT
//
// A fixed-point format travels as one integer parameter. These functions build it and read it.
// A module includes them at the end of its body, so they need no macro, package or order of files.
// An export puts those that a module calls in the place of its include.
//
// A complex word is {imaginary, real}; modules with a PARTS parameter take either kind.
//
//   bits   27         26:25                                              24      23:12        11:0
//          1 wraps    0 floor, 1 toward zero, 2 half up, 3 half even     signed  frac + 2048  width

// verilator lint_off VARHIDDEN

  // Steps of 2^-frac_bits in word_bits bits. It rounds half to even, and saturates.
  function automatic int unsigned_format(input int word_bits, input int frac_bits);
    unsigned_format = 3 << 25 | (frac_bits + 2048) << 12 | word_bits;
  endfunction

  // Two's complement, the sign among word_bits. It rounds half to even, and saturates.
  function automatic int signed_format(input int word_bits, input int frac_bits);
    signed_format = unsigned_format(word_bits, frac_bits) | 1 << 24;
  endfunction

  function automatic int with_floor(input int fmt);
    with_floor = fmt & ~(3 << 25);
  endfunction

  function automatic int with_toward_zero(input int fmt);
    with_toward_zero = with_floor(fmt) | 1 << 25;
  endfunction

  function automatic int with_half_up(input int fmt);
    with_half_up = with_floor(fmt) | 2 << 25;
  endfunction

  function automatic int with_wrap(input int fmt);
    with_wrap = fmt | 1 << 27;
  endfunction

  function automatic int width(input int fmt);
    width = fmt & 4095;
  endfunction

  function automatic int frac(input int fmt);
    frac = (fmt >> 12 & 4095) - 2048;
  endfunction

  function automatic int sign_bits(input int fmt);
    sign_bits = fmt >> 24 & 1;
  endfunction

  function automatic bit is_signed(input int fmt);
    is_signed = sign_bits(fmt) == 1;
  endfunction

  function automatic bit rounds_toward_zero(input int fmt);
    rounds_toward_zero = (fmt >> 25 & 3) == 1;
  endfunction

  function automatic bit rounds_half_up(input int fmt);
    rounds_half_up = (fmt >> 25 & 3) == 2;
  endfunction

  function automatic bit rounds_half_even(input int fmt);
    rounds_half_even = (fmt >> 25 & 3) == 3;
  endfunction

  function automatic bit saturates(input int fmt);
    saturates = (fmt >> 27 & 1) == 0;
  endfunction

  // The width as a signed word: an unsigned format gains a bit.
  function automatic int signed_width(input int fmt);
    signed_width = width(fmt) + 1 - sign_bits(fmt);
  endfunction

  // The bits above the binary point, a sign included.
  function automatic int integer_bits(input int fmt);
    integer_bits = signed_width(fmt) - frac(fmt);
  endfunction

  // A signed format for a result that it holds exactly, and so neither rounds nor saturates.
  function automatic int exact_format(input int word_bits, input int frac_bits);
    exact_format = with_wrap(with_floor(signed_format(word_bits, frac_bits)));
  endfunction

  // Holds a sum of 2^more_bits words.
  function automatic int grown_by(input int fmt, input int more_bits);
    grown_by = exact_format(signed_width(fmt) + more_bits, frac(fmt));
  endfunction

  function automatic int product_of(input int fmt_a, input int fmt_b);
    product_of = exact_format(signed_width(fmt_a) + signed_width(fmt_b), frac(fmt_a) + frac(fmt_b));
  endfunction

  // One guard bit: (-1-j)^2 = 2j.
  function automatic int complex_product_of(input int fmt_a, input int fmt_b);
    complex_product_of = grown_by(product_of(fmt_a, fmt_b), 1);
  endfunction

  // Holds a sum or a difference.
  function automatic int sum_of(input int fmt_a, input int fmt_b);
    sum_of = exact_format(
        max_of(integer_bits(fmt_a), integer_bits(fmt_b)) + 1 + max_of(frac(fmt_a), frac(fmt_b)),
        max_of(frac(fmt_a), frac(fmt_b))
    );
  endfunction

  // The same bits, read as 2^octaves times the value.
  function automatic int shifted_by(input int fmt, input int octaves);
    shifted_by = fmt - octaves * 4096;
  endfunction

  // The non-negative half of a signed format.
  function automatic int magnitude_of(input int fmt);
    magnitude_of = fmt - (1 << 24) - 1;
  endfunction

  // On AXI4-Stream each part fills whole bytes.
  function automatic int field_bits(input int fmt);
    field_bits = (width(fmt) + 7) / 8 * 8;
  endfunction

  // A stream's tdata holds two complex words, the first in its low bits.
  function automatic int tdata_bits(input int fmt_a, input int fmt_b);
    tdata_bits = 2 * field_bits(fmt_a) + 2 * field_bits(fmt_b);
  endfunction

  // A window of taps travels as one integer too, and six of them as a table, with line 0's lowest.
  function automatic int tap_window(input int first_tap, input int tap_count);
    tap_window = tap_count << 16 | first_tap & 65535;
  endfunction

  function automatic int first_tap_of(input logic [6*32-1:0] tap_windows, input int line_number);
    first_tap_of = 32'(tap_windows >> 32 * line_number) & 65535;
  endfunction

  function automatic int tap_count_of(input logic [6*32-1:0] tap_windows, input int line_number);
    tap_count_of = 32'(tap_windows >> 32 * line_number) >> 16;
  endfunction

  function automatic int taps_before(input logic [6*32-1:0] tap_windows, input int line_number);
    int earlier_line;
    taps_before = 0;
    for (earlier_line = 0; earlier_line < line_number; earlier_line = earlier_line + 1) begin
      taps_before = taps_before + tap_count_of(tap_windows, earlier_line);
    end
  endfunction

  // Words that are folded lie in as few lanes as can be, and then take as few phases.
  function automatic int lanes_of(input int word_count, input int most_phases);
    lanes_of = (word_count + most_phases - 1) / most_phases;
  endfunction

  function automatic int phases_of(input int word_count, input int most_phases);
    phases_of = lanes_of(word_count, lanes_of(word_count, most_phases));
  endfunction

  // The latency of fdsic_chain_dot: its operands, its products, its tree, and its accumulator.
  function automatic int dot_clocks(input int word_count, input int most_phases, input bit is_real);
    dot_clocks = (is_real ? 2 : 4) + ($clog2(lanes_of(word_count, most_phases)) + 1) / 2;
    if (phases_of(word_count, most_phases) > 1) begin
      dot_clocks = dot_clocks + phases_of(word_count, most_phases);
    end
  endfunction

  // The latency of fdsic_chain_pair.
  function automatic int pair_clocks(input int most_phases);
    pair_clocks = most_phases > 1 ? 3 : 1;
  endfunction

  // The latency of fdsic_chain_polynomials.
  function automatic int basis_clocks(input int curve_count, input int most_phases);
    basis_clocks = curve_count * (pair_clocks(most_phases) + 2) + 2;
  endfunction

  // Of a RAM that is written and read at addresses so far apart.
  function automatic int ring_length(input int delay_samples);
    ring_length = 2 ** index_bits(delay_samples);
  endfunction

  // The bits of an index into word_count words: one at least.
  function automatic int index_bits(input int word_count);
    index_bits = max_of($clog2(word_count), 1);
  endfunction

  function automatic int max_of(input int number_a, input int number_b);
    max_of = number_a > number_b ? number_a : number_b;
  endfunction
