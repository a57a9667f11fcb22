"""Runs the qtui that $QTUI names, and holds its answers against a peer's."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.complex128]  # qubit 0 is the least significant
Counts = dict[str, int]
Cases = Iterator[tuple[str, Callable[[], None]]]  # each has a name, and raises an exception if it fails

TOLERANCE = 1e-8  # Cirq writes ten decimal places
SHOTS = 1000


class Disagreement(Exception):
    pass


@dataclass
class State:
    vector: Vector
    classical: dict[str, str]
    warnings: list[str]


@dataclass
class Source:
    text: str
    suffix: str = ".qasm"
    flags: tuple[str, ...] = ()

    def run(self, command: str, *flags: str) -> str:
        with tempfile.NamedTemporaryFile("w", suffix=self.suffix) as file:
            file.write(self.text)
            file.flush()
            line = [os.environ["QTUI"], command, file.name, *self.flags, *flags]
            done = subprocess.run(line, capture_output=True, text=True, timeout=60)
        if done.returncode != 0:
            raise Disagreement(done.stderr)
        return done.stdout

    def state(self, *flags: str) -> State:
        answer = json.loads(self.run("state", "--json", "--top", "0", "--seed", "1", *flags))
        vector = np.zeros(2 ** answer["qubits"], complex)
        for amplitude in answer["amplitudes"]:
            vector[int(amplitude["bits"], 2)] = complex(amplitude["re"], amplitude["im"])
        return State(vector, answer.get("classical", {}), answer["warnings"])

    def counts(self) -> Counts:
        return json.loads(self.run("state", "--json", "--seed", "1", "--shots", str(SHOTS)))["counts"]

    def export(self, version: int) -> str:
        return self.run("export", "--format", f"qasm{version}")


def expect_state(ours: Vector, theirs: Vector, *, with_phase: bool = False, tolerance: float = TOLERANCE) -> None:
    """Compares every amplitude, by default up to a global phase. Work qubits that only the peer has must be 0."""
    ours = np.pad(ours, (0, len(theirs) - len(ours)))
    if not with_phase:
        ours = ours * np.exp(1j * np.angle(np.vdot(ours, theirs)))
    error = np.abs(ours - theirs).max()
    if not error <= tolerance:
        raise Disagreement(f"an amplitude is off by {error:.2g}")


def expect_counts(ours: Counts, theirs: Counts) -> None:
    """Compares two samples of one size: each outcome, and each bit, to five standard deviations."""
    samples = [{key.replace(" ", ""): count for key, count in counts.items()} for counts in (ours, theirs)]
    outcomes = sorted(samples[0].keys() | samples[1].keys())
    events = {f"outcome {outcome}": [outcome] for outcome in outcomes}
    for place in range(len(outcomes[0])):
        events[f"a 1 in place {place}"] = [outcome for outcome in outcomes if outcome[place] == "1"]
    for name, event in events.items():
        a, b = (sum(sample.get(outcome, 0) for outcome in event) for sample in samples)
        if (a - b) ** 2 > 25 * (a + b) * (1 - (a + b) / (2 * SHOTS)):
            raise Disagreement(f"{name} came {a} times, and {b} times on the peer")
