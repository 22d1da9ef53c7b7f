// The kinds of statement in a harness. The instance's name is the statement's name.
`default_nettype none

// What is to be proved. Some run must also reach `when`, or the claim would say nothing.
module claim (input wire when, holds);
  always @* begin
    claim: assert (!when || holds);
    goal: assert (!when);
  end
endmodule

// Carries the induction, and is proved with it. A fault that breaks only a lemma is not caught.
module lemma (input wire when, holds);
  always @* lemma: assert (!when || holds);
endmodule

// A fact about products. The `law` is proved first, from nothing. The induction, which does not
// know what a product is, then takes the `fact` as given.
module law (input wire holds);
  always @* begin
    law: assert (holds);
    fact: assert (holds);
  end
endmodule

// A law about one step of a search, in which n grows by d and the rest shrinks by as much as the
// product grows. It is proved for any words: the solver is quick with those, but not with a constant.
module step_law #(parameter int BITS = 1, parameter bit SQUARE = 0) (
    input wire [BITS-1:0] n, digit, factor, rest
);
  function automatic logic holds(input logic [BITS-1:0] m, d, by, r);
    if (SQUARE) holds = (m + d) * (m + d) + (r - d * (m + (m + d))) == m * m + r;
    else holds = (m + d) * by + (r - d * by) == m * by + r;
  endfunction

  (* anyseq *) wire [BITS-1:0] any_n, any_digit, any_factor, any_rest;
  always @* begin
    law: assert (holds(any_n, any_digit, any_factor, any_rest));
    fact: assert (holds(n, digit, factor, rest));
  end
endmodule

// What the surroundings promise. Nothing else may assume anything.
module premise (input wire when, holds);
  always @* premise: assume (!when || holds);
endmodule

// Some run from power-up must get here under the premises: the solver has to break this assertion.
module goal (input wire reached);
  always @* goal: assert (!reached);
endmodule
