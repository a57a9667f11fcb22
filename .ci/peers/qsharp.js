// Runs the OpenQASM on standard input with qsharp-lang, and prints the final state as
// JSON: a list of [index, re, im], with qubit 0 least significant in the index.
import { readFileSync } from "node:fs";
import * as qsharp from "qsharp-lang";

const wasm = new URL("node_modules/qsharp-lang/lib/web/qsc_wasm_bg.wasm", import.meta.url);
await qsharp.loadWasmModule(new Uint8Array(readFileSync(wasm)).buffer);

// Only the debugger of qsharp-lang shows amplitudes, and only while the qubits
// are held. So the run stops at a gate added after the last.
const text = readFileSync(0, "utf8");
const [, register] = text.match(/^(?:qreg|qubit\S*) (\w+)/m);
const lastLine = text.split("\n").length - 1;
const service = await qsharp.getDebugService();
const sources = [["export.qasm", `${text}x ${register};\n`]];
const error = await service.loadProgram({ sources, languageFeatures: [], projectType: "openqasm", profile: "unrestricted" });
if (error) throw new Error(error);

const stops = (await service.getBreakpoints("export.qasm")).filter((stop) => stop.range.start.line === lastLine);
const result = await service.evalContinue(stops.map((stop) => stop.id), new qsharp.QscEventTarget(true));
if (result.id !== qsharp.StepResultId.BreakpointHit) throw new Error(`did not reach the end: ${JSON.stringify(result)}`);

const state = [];
for (const { name, value } of await service.captureQuantumState()) {
  const bits = name.match(/[01]+/)[0]; // qubit 0 is on the left
  const [re, im] = value.replaceAll("−", "-").match(/-?\d+\.\d+/g).map(Number);
  state.push([parseInt([...bits].reverse().join(""), 2), re, im]);
}
await service.dispose();
console.log(JSON.stringify(state));
