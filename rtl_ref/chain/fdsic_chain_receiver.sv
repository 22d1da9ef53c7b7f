// SPDX-License-Identifier: MIT
//
// A receiver, and how it learns:
//
//   estimate = v + offset + r_0 v (|v|^2 - middle) + r_1 conj(v)
//
// Without DISTORTS it has only the offset. `echo` follows `tags` by five clocks, and `estimate`
// follows `estimate_tags` by one. The residual waits here for LAG samples.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_receiver #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter bit DISTORTS = 1,
    parameter int FIRST_OFFSET = 0,  // where the offsets, and the distortions, begin among the gains
    parameter int FIRST_DISTORTION = 1,
    parameter int LAG = 32,
    parameter int FOLD = 1,
    parameter int ECHO = signed_format(40, 29),
    parameter int OFFSET = signed_format(25, 21),
    parameter int MIDDLE = unsigned_format(8, 4),
    parameter int DISTORTION = signed_format(23, 26),
    parameter int FLAW = signed_format(14, 17),
    parameter int HEARD = signed_format(16, 12),
    parameter int EXCESS = signed_format(17, 10),
    parameter int TERM = signed_format(17, 9),
    parameter int ESTIMATE = signed_format(20, 14),
    parameter int PENDING = signed_format(8, 5),
    parameter int MARK = signed_format(24, 20)
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        middle_select,
    input  wire        offset_select,
    input  wire        distortion_select,
    input  wire        pending_select,
    input  wire        digits_select,
    input  wire        size_select,
    input  wire [2:0]  common_select,
    output wire [63:0] rdata,

    input  wire                         adapt,
    input  wire [10:0]                  head,
    input  wire                         rewind,
    input  wire [3:0]                   tags,
    input  wire [2*width(ECHO)-1:0]     echo,
    output wire [3:0]                   estimate_tags,
    output wire [2*width(ESTIMATE)-1:0] estimate,
    input  wire                         error_valid,
    input  wire [8:0]                   error,  // see fdsic_chain_queue
    output wire [7:0]                   turned,

    // High when a word of that signal has saturated or wrapped.
    output wire offset_overflow,
    output wire distortion_overflow,
    output wire flaw_overflow,
    output wire heard_overflow,
    output wire excess_overflow,
    output wire term_overflow,
    output wire pending_overflow,
    output wire mark_overflow,
    output wire estimate_overflow
);
  // `heard` stands at clock 6, and the two terms at TERMS. Folded, they are dealt a clock later.
  localparam int PAIR = pair_clocks(FOLD), EXCESS_AT = 7 + PAIR, TERMS = EXCESS_AT + PAIR + 1;
  localparam int DOT = FOLD > 1 ? TERMS : TERMS - 1, SUMMED = DOT + dot_clocks(2, FOLD, 0);
  localparam int EXACT_AT = DISTORTS ? SUMMED + 1 : 6;
  localparam int PLAIN = sum_of(ECHO, OFFSET);
  localparam int TOTAL = grown_by(complex_product_of(FLAW, TERM), 1);
  localparam int EXACT = DISTORTS ? sum_of(PLAIN, TOTAL) : PLAIN;

  wire [4*(EXACT_AT+1)-1:0] later;
  wire [EXACT_AT:0] at;
  fdsic_chain_clocks #(.CLOCKS(EXACT_AT)) clocks (.clk, .rst, .tags, .later, .at);
  assign estimate_tags = later[4*EXACT_AT+:4];

  wire [3:0] digits;
  wire [6:0] size;
  wire clear, offset_mark_overflow, terms_mark_overflow;
  wire [2*width(OFFSET)-1:0] offset;
  wire [7:0] offset_turned, terms_turned;
  wire [63:0] queue_rdata, offset_rdata, terms_rdata;
  fdsic_chain_queue #(.ANTENNA(ANTENNA), .LAG(LAG)) queue (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .digits_select, .size_select,
      .rdata(queue_rdata), .head, .rewind, .write(error_valid), .newest(error), .recall(at[0]),
      .digits, .size, .clear
  );
  fdsic_chain_learner #(
      .WEIGHT(OFFSET), .COEFFICIENT(OFFSET), .DIRECTION(signed_format(2, 0)), .MARK(MARK),
      .COUNT(1), .SHARE(ANTENNA), .FIRST(FIRST_OFFSET)
  ) offsets (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select(offset_select), .common_select, .rdata(offset_rdata),
      .adapt, .tags(later[4+:4]), .digits, .size, .clear, .directions(4'd1),
      .weights(), .coefficients(offset), .turned(offset_turned),
      .weight_overflow(offset_overflow), .coefficient_overflow(),
      .mark_overflow(offset_mark_overflow)
  );
  assign rdata = queue_rdata | offset_rdata | terms_rdata;
  assign turned = offset_turned + terms_turned;
  assign mark_overflow = offset_mark_overflow || terms_mark_overflow;

  wire [2*width(PLAIN)-1:0] plain_next, plain;
  wire [2*width(EXACT)-1:0] exact;
  fdsic_add #(.A(ECHO), .B(OFFSET), .PARTS(2))
      add_offset (.a(echo), .b(offset), .out(plain_next), .overflow());
  fdsic_delay #(.BITS(2 * width(PLAIN)), .CLOCKS(DISTORTS ? SUMMED - 5 : 1))
      delay_plain (.clk, .in(plain_next), .out(plain));

  if (DISTORTS) begin : distorting
    localparam int LANES = lanes_of(2, FOLD), LENGTH = ring_length(LAG);
    localparam int BITS = 2 * width(TERM), PENDING_BITS = 2 * width(PENDING);
    wire [2*BITS-1:0] terms;
    wire [63:0] middle_rdata, distortion_rdata;
    fdsic_chain_terms #(
        .ANTENNA(ANTENNA), .FOLD(FOLD), .ECHO(ECHO), .MIDDLE(MIDDLE), .HEARD(HEARD),
        .EXCESS(EXCESS), .TERM(TERM)
    ) make_terms (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .select(middle_select), .rdata(middle_rdata), .at(at[TERMS-1:5]), .echo, .terms,
        .heard_overflow, .excess_overflow, .term_overflow
    );

    // Half of each term waits for its error.
    wire [2*PENDING_BITS-1:0] recalled;
    wire [1:0] pending_outside;
    for (genvar i = 0; i < 2; i++) begin : term
      wire [PENDING_BITS-1:0] newest;
      wire [63:0] own_rdata;
      fdsic_chain_coarse #(.IN(shifted_by(TERM, -1)), .OUT(PENDING))
          coarse (.in(terms[i*BITS+:BITS]), .out(newest), .overflow(pending_outside[i]));
      fdsic_chain_ring #(
          .FORMAT(PENDING), .LENGTH(LENGTH), .FIRST((2 * ANTENNA + i) * LENGTH), .DELAY(LAG)
      ) ring (
          .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
          .select(pending_select), .rdata(own_rdata), .head, .rewind,
          .read(at[DOT-4]), .earlier(recalled[i*PENDING_BITS+:PENDING_BITS]),
          .write(at[TERMS]), .newest
      );
    end
    assign pending_overflow = at[TERMS] && pending_outside != '0;
    assign terms_rdata = middle_rdata | distortion_rdata | term[0].own_rdata | term[1].own_rdata;

    wire [LANES*PENDING_BITS-1:0] directions;
    wire [LANES*2*width(FLAW)-1:0] flaws;
    wire [11:0] late;
    fdsic_chain_deal #(.BITS(PENDING_BITS), .COUNT(2), .FOLD(FOLD))
        deal_directions (.clk, .rst, .start(at[DOT-4]), .words(recalled), .dealt(directions));
    fdsic_delay #(.BITS(12), .CLOCKS(DOT - 4))
        delay_error (.clk, .in({clear, size, digits}), .out(late));
    fdsic_chain_learner #(
        .WEIGHT(DISTORTION), .COEFFICIENT(FLAW), .DIRECTION(PENDING), .MARK(MARK), .COUNT(2),
        .SHARE(ANTENNA), .FIRST(FIRST_DISTORTION), .FOLD(FOLD)
    ) distortion (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .weight_select(distortion_select), .common_select, .rdata(distortion_rdata),
        .adapt, .tags(later[4*(DOT-3)+:4]), .digits(late[3:0]), .size(late[10:4]), .clear(late[11]),
        .directions, .weights(), .coefficients(flaws), .turned(terms_turned),
        .weight_overflow(distortion_overflow), .coefficient_overflow(flaw_overflow),
        .mark_overflow(terms_mark_overflow)
    );

    wire [LANES*BITS-1:0] dealt;
    wire [2*width(TOTAL)-1:0] total;
    wire [2*width(EXACT)-1:0] exact_next;
    if (FOLD > 1) begin : folded
      fdsic_chain_deal #(.BITS(BITS), .COUNT(2), .FOLD(FOLD))
          deal_terms (.clk, .rst, .start(at[TERMS-1]), .words(terms), .dealt);
    end else begin : unfolded
      assign dealt = terms;
    end
    fdsic_chain_dot #(.A(FLAW), .B(TERM), .COUNT(2), .FOLD(FOLD))
        sum_terms (.clk, .start(at[DOT]), .a(flaws), .b(dealt), .total);
    fdsic_add #(.A(PLAIN), .B(TOTAL), .PARTS(2))
        add_terms (.a(plain), .b(total), .out(exact_next), .overflow());
    fdsic_delay #(.BITS(2 * width(EXACT))) cut (.clk, .in(exact_next), .out(exact));
  end else begin : linear
    assign exact = plain;
    assign {terms_rdata, terms_turned, terms_mark_overflow, pending_overflow} = '0;
    assign {distortion_overflow, flaw_overflow, heard_overflow, excess_overflow, term_overflow} = '0;
    wire unused = &{1'b0, middle_select, distortion_select, pending_select};
  end

  fdsic_chain_round #(.IN(EXACT), .OUT(ESTIMATE)) round_estimate (
      .clk, .rst, .valid(at[EXACT_AT]), .in(exact), .out(estimate), .overflow(estimate_overflow)
  );

  wire unused_clocks = &{1'b0, later, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
