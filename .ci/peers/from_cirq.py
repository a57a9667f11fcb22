"""Circuits as Cirq writes them, against Cirq's own simulator."""

from collections import Counter
from functools import partial

import cirq
import numpy as np

from qtui import SHOTS, Cases, Source, expect_counts, expect_state

POWERED = [cirq.X, cirq.Y, cirq.Z, cirq.H, cirq.CX, cirq.CZ, cirq.SWAP, cirq.ISWAP, cirq.XX, cirq.YY, cirq.ZZ, cirq.CCX, cirq.CCZ]
GATES: list[cirq.Gate] = [
    *(gate**power for gate in POWERED for power in (1, 0.5, -0.5, 0.37)),
    *(cirq.I, cirq.S, cirq.T, cirq.T**-1, cirq.CSWAP, cirq.Y.controlled(), cirq.H.controlled(), cirq.X.controlled(control_values=[0])),
    *(cirq.rx(0.3), cirq.ry(-1.1), cirq.rz(2.6), cirq.ms(0.7), cirq.givens(0.4), cirq.FSimGate(0.3, 1.1)),
    cirq.PhasedXPowGate(phase_exponent=0.2, exponent=0.7),
    cirq.PhasedXPowGate(phase_exponent=0.2, exponent=0.5),
    cirq.PhasedXZGate(x_exponent=0.2, z_exponent=0.5, axis_phase_exponent=-0.3),
    cirq.PhasedFSimGate(0.1, 0.2, 0.3, 0.4, 0.5),
    cirq.MatrixGate(cirq.testing.random_unitary(2, random_state=1)),
    cirq.MatrixGate(cirq.testing.random_unitary(4, random_state=1)),
    cirq.QuantumFourierTransformGate(3),
]


def on_bell_pairs(gate: cirq.Gate) -> cirq.Circuit:
    qubits = cirq.LineQubit.range(2 * gate.num_qubits())
    halves, others = qubits[: gate.num_qubits()], qubits[gate.num_qubits() :]
    return cirq.Circuit(cirq.H.on_each(halves), map(cirq.CX, halves, others), gate.on(*halves))


def written(circuit: cirq.Circuit, version: str) -> None:
    theirs = circuit.final_state_vector(qubit_order=sorted(circuit.all_qubits(), reverse=True), dtype=np.complex128)
    expect_state(Source(circuit.to_qasm(version=version)).state().vector, theirs)


def teleported(version: str) -> None:
    message, here, there = cirq.LineQubit.range(3)
    circuit = cirq.Circuit(cirq.ry(1.1)(message), cirq.H(here), cirq.CX(here, there), cirq.CX(message, here), cirq.H(message))
    circuit += [cirq.measure(message, key="a"), cirq.measure(here, key="b"), cirq.reset(here)]
    circuit += [cirq.X(there).with_classical_controls("b"), cirq.Z(there).with_classical_controls("a"), cirq.measure(there, key="c")]
    bits = cirq.Simulator(seed=1).run(circuit, repetitions=SHOTS).measurements
    theirs = Counter("".join(str(bits[key][shot, 0]) for key in "cba") for shot in range(SHOTS))
    expect_counts(Source(circuit.to_qasm(version=version)).counts(), theirs)


def cases() -> Cases:
    domain = {gate: gate.num_qubits() for gate in GATES}
    for version in ["2.0", "3.0"]:
        for gate in GATES:
            yield f"Cirq's files: {gate!r:.50} in version {version}", partial(written, on_bell_pairs(gate), version)
        for seed in range(10):
            circuit = cirq.testing.random_circuit(5, 8, 0.9, domain, random_state=seed)
            yield f"Cirq's files: random {seed} in version {version}", partial(written, circuit, version)
        yield f"Cirq's files: teleportation in version {version}", partial(teleported, version)
