-- Reads the .hex files of a vector set in a VHDL-2008 testbench.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

package fdsic_hex is
  -- The next word of the file. `code` is as wide as the signal's format.
  procedure read_code(file hex : text; code : out unsigned);
  procedure read_code(file hex : text; code : out signed);
end package;

package body fdsic_hex is
  procedure read_code(file hex : text; code : out unsigned) is
    variable row : line;
  begin
    loop
      readline(hex, row);
      exit when row(row'left) /= '/';
    end loop;
    hread(row, code);
  end procedure;

  -- The spare bits of the first digit are zeros. `hread` into a `signed` wants the sign there.
  procedure read_code(file hex : text; code : out signed) is
    variable bits : unsigned(code'length - 1 downto 0);
  begin
    read_code(hex, bits);
    code := signed(bits);
  end procedure;
end package body;
