const CELLS = `
module AND2 (input A, B, output Y); and (Y, A, B); endmodule
module XOR2 (input A, B, output Y); xor (Y, A, B); endmodule
module NOR2 (input A, B, output Y); nor (Y, A, B); endmodule
`;

const assignment = (i, y, a, b) => `  assign ${y} = ${[`${a} & ~(${b})`, `${a} ^ ${b}`, `~(${a} | ${b})`][i % 3]};\n`;
const cell = (i, y, a, b) =>
  `  ${['AND2', 'XOR2', 'NOR2'][i % 3]} g${i} (\n    .A(${a}),\n    .B(${b}),\n    .Y(${y})\n  );\n`;

export const STYLES = {
  assignments: { gate: assignment },
  'assignments, last first': { gate: assignment, isReversed: true },
  'cell instances': { gate: cell },
};

/** Every gate reads the one before it, so the netlist is as deep as it is long. */
export function netlist({ gate, isReversed }, bytes) {
  const net = (i) => `_${String(i).padStart(6, '0')}_`;
  const wires = [];
  const gates = [];
  for (let i = 0, size = 0; size < bytes; i++) {
    const other = i < 64 || i % 4 === 0 ? `a[${i % 64}]` : net(i - 2 - ((i * 7919) % 61));
    wires.push(`  wire ${net(i)};\n`);
    gates.push(gate(i, net(i), i === 0 ? 'a[63]' : net(i - 1), other));
    size += wires[i].length + gates[i].length;
  }
  if (isReversed) gates.reverse();
  const header = 'module top(a, y);\n  input [63:0] a;\n  output y;\n';
  return `${CELLS}${header}${wires.join('')}${gates.join('')}  assign y = ${net(wires.length - 1)};\nendmodule\n`;
}
