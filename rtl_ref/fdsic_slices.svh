// Part-selects into a row of words of format f, for the cores that work on many words at once.
`ifndef FDSIC_SLICES_SVH
`define FDSIC_SLICES_SVH

`include "fdsic_defs.svh"

// Real word i; complex word i; and `count` complex words from `first`.
`define FX_PART(f, i)            [(i) * `FX_WIDTH(f) +: `FX_WIDTH(f)]
`define FX_AT(f, i)              `FX_SPAN(f, i, 1)
`define FX_SPAN(f, first, count) [2 * (first) * `FX_WIDTH(f) +: 2 * (count) * `FX_WIDTH(f)]

`endif
