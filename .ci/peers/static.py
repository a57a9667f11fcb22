"""Circuits without measurements, as Qiskit writes them, and qtui's exports of those and of scenarios."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Gate, library
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import SparsePauliOp, Statevector, random_clifford, random_statevector, random_unitary

import aer
import qsharp
from qtui import Cases, Disagreement, Source, expect_state

ANGLES = [0.3, -1.1, 2.6, 0.7]
VERSIONS = [2, 3]
# Qiskit itself cannot write these.
UNWRITABLE = {("gate global_phase", 2), ("library multiplexed rotation", 3), ("library diagonal", 3)}
SCENARIOS = {"qpe": "bandit.toml", "q_qpi": "search.toml"}


def standard_gates() -> Iterator[Gate]:
    for gate in library.get_standard_gate_name_mapping().values():
        if isinstance(gate, Gate):
            yield gate.base_class(*ANGLES[: len(gate.params)])


def on_bell_pairs(gate: Gate) -> QuantumCircuit:
    """Applies a gate to halves of Bell pairs, so that the state holds its whole matrix."""
    size = max(gate.num_qubits, 1)
    circuit = QuantumCircuit(2 * size)
    for qubit in range(size):
        circuit.h(qubit)
        circuit.cx(qubit, size + qubit)
    circuit.append(gate, range(gate.num_qubits))
    return circuit


def scrambled(operation: Gate | QuantumCircuit) -> QuantumCircuit:
    """Applies an operation, with its parameters bound, to a state in which no amplitude is 0."""
    rng = np.random.default_rng(1)
    circuit = QuantumCircuit(operation.num_qubits)
    for qubit in circuit.qubits:
        circuit.u(*rng.uniform(0.5, 2.5, 3), qubit)
    circuit.compose(operation, inplace=True)
    return circuit.assign_parameters(rng.uniform(-3, 3, circuit.num_parameters))


def library_circuits() -> dict[str, Gate | QuantumCircuit]:
    hamiltonian = SparsePauliOp(["ZZI", "IZZ", "ZIZ"], [0.5, -1, 0.25])
    oracle = QuantumCircuit(4)
    oracle.mcp(np.pi, [0, 1, 2], 3)
    turn = QuantumCircuit(1)
    turn.ry(0.7, 0)
    return {
        "QFT": library.QFTGate(5),
        "inverse QFT": library.QFTGate(4).inverse(),
        "Grover": library.grover_operator(oracle),
        "phase estimation": library.phase_estimation(3, turn).decompose(reps=2),
        "efficient_su2": library.efficient_su2(4),
        "excitation_preserving": library.excitation_preserving(3, mode="fsim"),
        "zz_feature_map": library.zz_feature_map(3),
        "QAOA": library.qaoa_ansatz(hamiltonian, reps=2),
        "Pauli evolution": library.PauliEvolutionGate(SparsePauliOp("XYZ"), 0.4),
        "quantum volume": library.quantum_volume(4, seed=1),
        "IQP": library.random_iqp(4, seed=1),
        "graph state": library.GraphStateGate([[0, 1, 1], [1, 0, 0], [1, 0, 0]]).definition,
        "Clifford": random_clifford(4, seed=1).to_circuit(),
        "half adder": library.HalfAdderGate(2),
        "multiplier": library.MultiplierGate(2),
        "comparator": library.IntegerComparatorGate(3, 5),
        "MCX": library.MCXGate(5, ctrl_state=0b01101),
        "MCMT": library.MCMTGate(library.RYGate(0.8), 2, 2),
        "open controls": library.UGate(*ANGLES[:3]).control(2, ctrl_state=1, annotated=False),
        "unitary": library.UnitaryGate(random_unitary(8, seed=1)),
        "multiplexed rotation": library.UCRYGate(ANGLES),
        # Qiskit gives these three arguments that are complex or missing, and that their bodies never read.
        "diagonal": library.DiagonalGate(list(np.exp(1j * np.array(ANGLES)))),
        "state preparation": library.StatePreparation(random_statevector(8, seed=1)),
        "real state preparation": library.StatePreparation([0.1, 0.7, -0.7, 0.1]),
    }


def written(circuit: QuantumCircuit, version: int) -> None:
    expect_state(aer.write(circuit, version).state().vector, Statevector(circuit).data)


def built_in(gate: Gate) -> None:
    """Calls a gate by Qiskit's name with no definition. Its global phase counts, since it may be controlled."""
    circuit = on_bell_pairs(gate)
    lines = ['OPENQASM 3; include "stdgates.inc";', f"qubit[{circuit.num_qubits}] q;"]
    for step in circuit.data:
        angles = f"({', '.join(map(str, step.params))})" if step.params else ""
        operands = ", ".join(f"q[{circuit.find_bit(qubit).index}]" for qubit in step.qubits)
        lines.append(f"{step.name}{angles} {operands};")
    has_own_phase = gate.name in ("u2", "u3")  # stdgates.inc says which
    expect_state(Source("\n".join(lines)).state().vector, Statevector(circuit).data, with_phase=not has_own_phase)


def initialized(amplitudes: Statevector) -> None:
    """Qiskit writes initialize, in version 2 only, as a gate with resets in it, which is invalid and needs a warning."""
    circuit = QuantumCircuit(amplitudes.num_qubits)
    circuit.h(circuit.qubits)
    circuit.initialize(amplitudes)
    state = aer.write(circuit, 2).state()
    expect_state(state.vector, amplitudes.data)
    if not any("reset" in warning for warning in state.warnings):
        raise Disagreement("no warning of the reset in a gate")


def exported_file(circuit: QuantumCircuit, written_as: int, version: int) -> None:
    export = aer.write(circuit, written_as).export(version)
    expect_state(Statevector(circuit).data, aer.state(aer.read(export, version)))


def exported_scenario(source: Source, version: int) -> None:
    expect_state(source.state().vector, aer.state(aer.read(source.export(version), version)))


def exported_to_qsharp(source: Source) -> None:
    ours = source.state().vector
    expect_state(ours, qsharp.state(source.export(3), len(ours)), tolerance=qsharp.TOLERANCE)


def cases() -> Cases:
    circuits = {f"gate {gate.name}": on_bell_pairs(gate) for gate in standard_gates()}
    circuits |= {f"library {name}": scrambled(operation) for name, operation in library_circuits().items()}
    circuits |= {f"random {seed}": random_circuit(6, 8, max_operands=4, seed=seed) for seed in range(20)}
    scenarios = {name: Source(Path(file).read_text(), ".toml", ("--circuit", name)) for name, file in SCENARIOS.items()}
    for name, source in scenarios.items():
        yield f"version 3 on qsharp-lang: {name}", partial(exported_to_qsharp, source)
    for name in ["library Grover", "library open controls", "random 0", "random 1", "random 2"]:
        yield f"version 3 on qsharp-lang: {name}", partial(exported_to_qsharp, aer.write(circuits[name], 3))
    for gate in standard_gates():
        yield f"Qiskit's names: {gate.name}", partial(built_in, gate)
    for name, amplitudes in {"real": Statevector([0.6, 0, 0, -0.8]), "complex": random_statevector(8, seed=2)}.items():
        yield f"Qiskit's files: {name} initialize", partial(initialized, amplitudes)
    for version in VERSIONS:
        for name, circuit in circuits.items():
            if (name, version) not in UNWRITABLE:
                yield f"Qiskit's files: {name} in version {version}", partial(written, circuit, version)
            written_as = 2 if (name, 3) in UNWRITABLE else 3
            yield f"exported files: {name} in version {version}", partial(exported_file, circuit, written_as, version)
        for name, source in scenarios.items():
            yield f"exported scenarios: {name} in version {version}", partial(exported_scenario, source, version)
