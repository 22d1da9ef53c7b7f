-- linear-lms in VHDL-2008, with back-pressure and a register port. It shares nothing with rtl_ref:
-- its arithmetic is ieee.fixed_pkg, whose `resize` rounds ties to even and saturates.
-- The formats come from the package fdsic_params, which `fdsic rtl` and `fdsic vectors` write.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use ieee.fixed_pkg.all;
use work.fdsic_params.all;

entity lms_canceller is
  generic (LENGTH : positive := 1);
  port (
    aclk, aresetn : in  std_logic;
    in_tvalid     : in  std_logic;
    in_tready     : out std_logic;
    x_i, x_q      : in  signed(TX_WIDTH - 1 downto 0);
    d_i, d_q      : in  signed(RX_WIDTH - 1 downto 0);
    out_tvalid    : out std_logic;
    out_tready    : in  std_logic;
    y_i, y_q      : out signed(ESTIMATE_WIDTH - 1 downto 0);
    e_i, e_q      : out signed(RESIDUAL_WIDTH - 1 downto 0);
    reg_valid     : in  std_logic;
    reg_ready     : out std_logic;
    reg_write     : in  std_logic;
    reg_addr      : in  unsigned(31 downto 0);
    reg_wdata     : in  signed(63 downto 0);
    reg_rdata     : out signed(63 downto 0)
  );
end entity;

architecture rtl of lms_canceller is
  -- A complex word is two in a row, as on the register port.
  type words is array (natural range <>) of unresolved_sfixed;
  signal offering, answering : std_logic := '0';

  function value(code : signed; frac : integer) return sfixed is
  begin
    return to_sfixed(std_logic_vector(code), code'length - frac - 1, -frac);
  end function;
begin
  in_tready  <= aresetn and not reg_valid and (out_tready or not offering);
  out_tvalid <= aresetn and offering;
  reg_ready  <= aresetn and answering;

  process (aclk)
    variable adapt      : std_logic;
    variable step       : ufixed(STEP_WIDTH - STEP_FRAC - 1 downto -STEP_FRAC);
    variable dc         : words(0 to 1)(DC_WIDTH - DC_FRAC - 1 downto -DC_FRAC);
    variable basis      : words(0 to 2 * LENGTH - 1)(BASIS_WIDTH - BASIS_FRAC - 1 downto -BASIS_FRAC);
    variable weight     : words(0 to 2 * LENGTH - 1)(WEIGHT_WIDTH - WEIGHT_FRAC - 1 downto -WEIGHT_FRAC);
    variable estimate   : words(0 to 1)(ESTIMATE_WIDTH - ESTIMATE_FRAC - 1 downto -ESTIMATE_FRAC);
    variable residual   : words(0 to 1)(RESIDUAL_WIDTH - RESIDUAL_FRAC - 1 downto -RESIDUAL_FRAC);
    variable correction : words(0 to 1)(CORRECTION_WIDTH - CORRECTION_FRAC - 1 downto -CORRECTION_FRAC);
    -- Six guard bits hold the sum of 64 real products, so this never rounds.
    variable total      : words(0 to 1)(weight(0)'high + basis(0)'high + 7 downto -WEIGHT_FRAC - BASIS_FRAC);

    procedure round_into(target : out sfixed; exact : in sfixed) is
    begin
      target := resize(exact, target'high, target'low);
    end procedure;

    procedure serve(bank : inout words; address : in natural) is
    begin
      for k in bank'range loop
        if reg_addr = address + k then
          reg_rdata <= resize(signed(to_slv(bank(k))), 64);
          if reg_write then
            bank(k) := value(reg_wdata(bank(k)'length - 1 downto 0), -bank(k)'low);
          end if;
        end if;
      end loop;
    end procedure;

    procedure cancel is
    begin
      basis(2 to basis'high) := basis(0 to basis'high - 2);
      round_into(basis(0), value(x_i, TX_FRAC));
      round_into(basis(1), value(x_q, TX_FRAC));
      total := (others => (others => '0'));
      for m in 0 to LENGTH - 1 loop
        round_into(total(0), total(0) + weight(2*m) * basis(2*m) - weight(2*m + 1) * basis(2*m + 1));
        round_into(total(1), total(1) + weight(2*m) * basis(2*m + 1) + weight(2*m + 1) * basis(2*m));
      end loop;
      round_into(estimate(0), total(0));
      round_into(estimate(1), total(1));
      round_into(residual(0), value(d_i, RX_FRAC) - dc(0) - estimate(0));
      round_into(residual(1), value(d_q, RX_FRAC) - dc(1) - estimate(1));
    end procedure;

    procedure learn is
    begin
      round_into(correction(0), residual(0) * to_sfixed(step));
      round_into(correction(1), residual(1) * to_sfixed(step));
      for m in 0 to LENGTH - 1 loop
        round_into(weight(2*m), weight(2*m) + correction(0) * basis(2*m) + correction(1) * basis(2*m + 1));
        round_into(weight(2*m + 1), weight(2*m + 1) + correction(1) * basis(2*m) - correction(0) * basis(2*m + 1));
      end loop;
    end procedure;
  begin
    if rising_edge(aclk) then
      answering <= reg_valid and not answering;
      if out_tready then
        offering <= '0';
      end if;

      if not aresetn then
        offering <= '0';
        answering <= '0';
        adapt := '0';
        step := (others => '0');
        dc := (others => (others => '0'));
        basis := (others => (others => '0'));
        weight := (others => (others => '0'));
      elsif reg_valid and not answering then
        reg_rdata <= (others => '0');
        if reg_addr = ADAPT_ADDRESS then
          reg_rdata(0) <= adapt;
          adapt := reg_wdata(0) when reg_write else adapt;
        elsif reg_addr = STEP_ADDRESS then
          reg_rdata(STEP_WIDTH - 1 downto 0) <= signed(to_slv(step));
          step := ufixed(reg_wdata(STEP_WIDTH - 1 downto 0)) when reg_write else step;
        end if;
        serve(dc, DC_ADDRESS);
        serve(basis, BASIS_ADDRESS);
        serve(weight, WEIGHT_ADDRESS);
      elsif in_tvalid and in_tready then
        cancel;
        if adapt then
          learn;
        end if;
        y_i <= signed(to_slv(estimate(0)));
        y_q <= signed(to_slv(estimate(1)));
        e_i <= signed(to_slv(residual(0)));
        e_q <= signed(to_slv(residual(1)));
        offering <= '1';
      end if;
    end if;
  end process;
end architecture;
