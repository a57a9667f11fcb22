// Usage: node check.js QTUI
// Runs exported circuits on the peers, and compares their final states with qtui's.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { runQsharp, runQuantumCircuit } from "./simulators.js";

const circuits = [
  ["bandit.toml", "qpe"],
  ["search.toml", "q_qpi"],
];

// qsharp-lang rounds both parts of an amplitude to four places.
const peers = [
  { name: "qsharp-lang", format: "qasm3", run: runQsharp, tolerance: 2e-4 },
  { name: "qsharp-lang", format: "qasm2", run: runQsharp, tolerance: 2e-4 },
  { name: "quantum-circuit", format: "qasm2", run: runQuantumCircuit, tolerance: 1e-9 },
];

const zero = { re: 0, im: 0 };

// differences returns the largest error in a basis state's probability, and in
// its amplitude once the global phases agree. Work qubits must be 0 to match.
function differences(ours, theirs) {
  const pairs = [...new Set([...ours.keys(), ...theirs.keys()])].map((i) => [ours.get(i) ?? zero, theirs.get(i) ?? zero]);
  const overlap = { ...zero };
  for (const [a, b] of pairs) {
    overlap.re += a.re * b.re + a.im * b.im;
    overlap.im += a.re * b.im - a.im * b.re;
  }
  const angle = Math.atan2(overlap.im, overlap.re);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let [probability, amplitude] = [0, 0];
  for (const [a, b] of pairs) {
    probability = Math.max(probability, Math.abs(a.re ** 2 + a.im ** 2 - b.re ** 2 - b.im ** 2));
    amplitude = Math.max(amplitude, Math.hypot(a.re * cos - a.im * sin - b.re, a.re * sin + a.im * cos - b.im));
  }
  return { probability, amplitude };
}

assert.throws(() => runQuantumCircuit("OPENQASM 2.0;\nqreg q[1];\nunheard_of q[0];\n"), /skipped a gate/);

for (const [file, circuit] of circuits) {
  const source = fileURLToPath(new URL(file, import.meta.url));
  const qtui = (command, ...flags) => execFileSync(process.argv[2], [command, source, "--circuit", circuit, ...flags], { encoding: "utf8" });
  const { amplitudes } = JSON.parse(qtui("state", "--top", "0", "--json"));
  const ours = new Map(amplitudes.map(({ bits, re, im }) => [parseInt(bits, 2), { re, im }]));

  for (const { name, format, run, tolerance } of peers) {
    const { probability, amplitude } = differences(ours, await run(qtui("export", "--format", format)));
    const agrees = probability <= tolerance && amplitude <= tolerance;
    console.log(
      `${agrees ? "ok  " : "FAIL"} ${circuit} as ${format} on ${name}:`,
      `probabilities within ${probability.toExponential(1)}, amplitudes within ${amplitude.toExponential(1)}`,
    );
    if (!agrees) process.exitCode = 1;
  }
}
