// The five kinds of statement in a harness. The instance's name is the statement's name.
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

// A fact about products. It is proved first, from nothing, and then given to the other proofs.
module law (input wire holds);
  always @* law: assert (holds);
endmodule

// What the surroundings promise. Nothing else may assume anything.
module premise (input wire when, holds);
  always @* premise: assume (!when || holds);
endmodule

// Some run from power-up must get here under the premises: the solver has to break this assertion.
module goal (input wire reached);
  always @* goal: assert (!reached);
endmodule
