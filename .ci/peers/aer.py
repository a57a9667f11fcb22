"""Writes and reads OpenQASM with Qiskit, and runs circuits on Aer."""

import numpy as np
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit_aer import AerSimulator

from qtui import SHOTS, Counts, Source, Vector

SIMULATOR = AerSimulator(method="statevector", max_parallel_threads=1, seed_simulator=1)
BASIS = ["u", "cx", "ccx", "if_else"]


def write(circuit: QuantumCircuit, version: int) -> Source:
    return Source(qasm2.dumps(circuit) if version == 2 else qasm3.dumps(circuit))


def read(export: str, version: int) -> QuantumCircuit:
    """Reads one of qtui's exports. One in version 3 is first opened by qtui and exported again, as version 2."""
    text = export if version == 2 else Source(export).export(2)
    return transpile(qasm2.loads(text, strict=True), basis_gates=BASIS, optimization_level=0, qubits_initially_zero=False)


def state(circuit: QuantumCircuit) -> Vector:
    circuit = circuit.remove_final_measurements(inplace=False)
    circuit.save_statevector()
    return np.asarray(SIMULATOR.run(circuit, shots=1).result().get_statevector())


def counts(circuit: QuantumCircuit) -> Counts:
    return dict(SIMULATOR.run(circuit, shots=SHOTS).result().get_counts())
