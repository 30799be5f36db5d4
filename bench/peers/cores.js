// The multipliers and dividers of public processors, unchanged, against RISC-V's M extension.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const wrapper = (name) => fileURLToPath(new URL(`wrappers/${name}.sv`, import.meta.url));

/** `{ hold: ['a', 'b'] }` gives `--hold a --hold b`. */
function flags(options) {
  return Object.entries(options).flatMap(([name, values]) => [values].flat().flatMap((value) => [`--${name}`, value]));
}

export function picorv32Units(folder) {
  const unit = (name, divides, timing) => ({
    name,
    args: flags({
      spec: wrapper('pcpi-spec'),
      'spec-top': 'spec',
      'spec-lib': '@polyeq',
      impl: join(folder, 'picorv32.v'),
      'impl-top': name,
      reset: '!resetn',
      start: 'pcpi_valid',
      done: 'pcpi_ready',
      hold: 'all',
      assume: `pcpi_insn[6:0] == 7'b0110011 && pcpi_insn[31:25] == 1 && pcpi_insn[14] == ${divides}`,
      ...timing,
    }),
  });
  return [
    unit('picorv32_pcpi_mul', 0, { within: '70', gap: '1' }),
    unit('picorv32_pcpi_fast_mul', 0, { within: '4' }),
    unit('picorv32_pcpi_div', 1, { within: '40' }),
  ];
}

export function ibexUnits(folder) {
  const parts = ['pkg', 'ex_block', 'alu', 'multdiv_fast', 'multdiv_slow'];
  const includes = ['ip/prim/rtl', 'dv/sv/dv_utils'];
  const unit = (kind, divides) => ({
    name: `${kind} ${divides ? 'division' : 'multiplication'}`,
    args: flags({
      spec: '@polyeq/riscv_muldiv.sv',
      impl: wrapper('ibex-unit'),
      'impl-top': 'ibex_unit',
      'impl-lib': parts.map((part) => join(folder, `rtl/ibex_${part}.sv`)),
      'impl-param': `RV32M=ibex_pkg::${kind}`,
      include: includes.map((path) => join(folder, 'vendor/lowrisc_ip', path)),
      define: 'SYNTHESIS',
      reset: '!rst_n',
      start: 'request',
      done: 'valid && take',
      within: '0:40',
      hold: ['all', 'data_ind_timing'],
      assume: `funct3[2] == ${divides}`,
    }),
  });
  return ['RV32MFast', 'RV32MSlow'].flatMap((kind) => [unit(kind, 0), unit(kind, 1)]);
}
