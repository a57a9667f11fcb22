"""Seeded random programs that branch on measurements, as Qiskit writes them, against Aer."""

import random
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

import numpy as np
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit.classical import expr, types

import aer
from qtui import Cases, Disagreement, Source, expect_counts, expect_state

QUBITS = 3
CLOCK, PEN = QUBITS, QUBITS + 1
TICK = 0.01  # how far each outcome turns the clock qubit, in radians


class Program:
    """The program of a seed: as a file for qtui, or traced for Aer.

    The traced one has no timing and no variables, which Aer does not take: it keeps their values in
    registers, which it writes by measuring a pen qubit. It saves each outcome together with a clock qubit, so
    that the outcomes of a shot can be put in order, and it saves the state before the last measurements.
    """

    def __init__(self, seed: int, *, traced: bool) -> None:
        self.random = random.Random(seed)
        self.traced = traced
        self.saves = 0
        self.bits, last = ClassicalRegister(QUBITS, "c"), ClassicalRegister(QUBITS, "last")
        self.circuit = circuit = QuantumCircuit(QuantumRegister(QUBITS + 2 * traced, "q"), self.bits, last)
        flag, word = expr.lift(seed % 2 == 0), expr.lift(seed % 8, types.Uint(QUBITS))
        if traced:
            self.flag_bits, self.word_bits = ClassicalRegister(1, "flag"), ClassicalRegister(QUBITS, "word")
            circuit.add_register(self.flag_bits, self.word_bits)
            self.flag, self.word = expr.lift(self.flag_bits[0]), expr.lift(self.word_bits)
            self.assign(flag, word)
        else:
            self.flag, self.word = circuit.add_var("flag", flag), circuit.add_var("word", word)
            self.gap = circuit.add_stretch("gap")
        for _ in range(5):
            self.measure()
            self.statement(depth=2)
        for qubit in range(QUBITS):
            self.turn(qubit)
        if traced:
            circuit.save_statevector(pershot=True)
        circuit.measure(range(QUBITS), last)

    def qubit(self) -> int:
        return self.random.randrange(QUBITS)

    def turn(self, qubit: int) -> None:
        self.circuit.u(*(self.random.uniform(1, 2) for _ in range(3)), qubit)

    def gates(self) -> None:
        control, target = self.random.sample(range(QUBITS), 2)
        self.turn(control)
        self.circuit.cx(control, target)

    def trace(self, qubit: int) -> None:
        if self.traced:
            self.saves += 1
            self.circuit.ry(TICK, CLOCK)
            self.circuit.save_probabilities([qubit, CLOCK], label=f"outcome {self.saves}", pershot=True)

    def measure(self, qubit: int | None = None) -> int:
        qubit = self.qubit() if qubit is None else qubit
        self.turn(qubit)
        self.circuit.measure(qubit, self.bits[qubit])
        self.trace(qubit)
        return qubit

    def reset(self) -> None:
        qubit = self.measure()
        self.trace(qubit)  # the reset finds what was just measured
        self.circuit.reset(qubit)

    def number(self) -> expr.Expr:
        operator = self.random.choice([expr.bit_and, expr.bit_or, expr.bit_xor])
        return operator(self.bits, self.random.choice([self.word, expr.bit_not(self.word), self.random.randrange(8)]))

    def test(self) -> expr.Expr:
        compare = self.random.choice([expr.equal, expr.not_equal, expr.less, expr.less_equal, expr.greater, expr.greater_equal])
        join = self.random.choice([expr.logic_and, expr.logic_or])
        other = self.random.choice([self.flag, expr.logic_not(self.flag), expr.lift(self.bits[self.qubit()])])
        return join(compare(self.number(), self.random.randrange(1, 7)), other)

    def condition(self) -> expr.Expr | tuple[object, int]:
        simple = [(self.bits[self.qubit()], self.random.randrange(2)), (self.bits, self.random.randrange(4))]
        return self.random.choice(simple) if self.random.random() < 0.3 else self.test()

    def statement(self, depth: int) -> None:
        kinds: list[Callable[[], object]] = [self.measure, self.reset, self.store]
        blocks = [self.branch, self.repeat, self.retry, self.switch, self.timed]
        self.gates()
        if depth > 0 and self.random.random() < 0.4 * depth:
            self.random.choice(blocks)(depth - 1)
        else:
            self.random.choice(kinds)()

    def store(self) -> None:
        self.assign(self.test(), self.number())

    def assign(self, flag: expr.Expr, word: expr.Expr) -> None:
        if not self.traced:
            self.circuit.store(self.flag, flag)
            self.circuit.store(self.word, word)
            return
        # Each bit of the word depends on that bit alone, so they can be written in turn.
        tests = [flag] + [expr.not_equal(expr.bit_and(word, 1 << place), 0) for place in range(QUBITS)]
        for test, bit in zip(tests, [*self.flag_bits, *self.word_bits]):
            with self.circuit.if_test(test):
                self.circuit.x(PEN)
            self.circuit.measure(PEN, bit)
            self.circuit.reset(PEN)

    def branch(self, depth: int) -> None:
        with self.circuit.if_test(self.condition()) as otherwise:
            self.statement(depth)
        with otherwise:
            self.statement(depth)

    def repeat(self, _depth: int) -> None:
        """The body measures nothing, since Aer unrolls it and refuses to save twice under one label."""
        # No range descends: Qiskit writes range(5, 0, -2) as [5:-2:-1], which has one turn more.
        with self.circuit.for_loop(self.random.choice([range(3), range(1, 6, 2), (4, 1, 2)])) as index:
            self.circuit.rx(index, self.qubit())
            self.leave()
            self.gates()
            self.store()

    def retry(self, depth: int) -> None:
        qubit = self.measure()
        with self.circuit.while_loop((self.bits[qubit], 1)):
            self.statement(depth)
            self.measure(qubit)
            self.leave()
            self.gates()

    def leave(self) -> None:
        with self.circuit.if_test(self.condition()):
            self.random.choice([self.circuit.break_loop, self.circuit.continue_loop])()

    def switch(self, depth: int) -> None:
        values = self.random.sample(range(8), 5)
        with self.circuit.switch(self.bits) as case:
            for labels in (values[:1], values[1:], [case.DEFAULT]):
                with case(*labels):
                    self.statement(depth)

    def timed(self, depth: int) -> None:
        with nullcontext() if self.traced else self.circuit.box(duration=2, unit="us"):
            if not self.traced:
                self.circuit.delay(100, 0, unit="ns")
                self.circuit.delay(self.gap, 1)
            self.statement(depth)


def by_history(seed: int, *, from_export: bool = False) -> None:
    """Gives qtui the outcomes of some of Aer's shots, and expects the same bits and amplitudes."""
    source = aer.write(Program(seed, traced=False).circuit, 3)
    if from_export:
        source = Source(source.export(3))
    traced = Program(seed, traced=True).circuit
    for shot in range(3):
        result = aer.SIMULATOR.run(traced, shots=1, seed_simulator=10 * seed + shot).result()
        saved = [chances for label, saves in result.data().items() if label.startswith("outcome") for chances in saves]
        saved.sort(key=lambda chances: chances[2] + chances[3])
        outcomes = "".join(str(round(chances[1] + chances[3])) for chances in saved)
        state = source.state("--outcomes", outcomes)
        *_, bits = next(iter(result.get_counts())).split()
        if state.classical["c"] != bits:
            raise Disagreement(f"after the outcomes {outcomes}, c is {state.classical['c']}, and {bits} on Aer")
        theirs = np.asarray(result.data()["statevector"][0])[: 2**QUBITS]
        expect_state(state.vector, theirs / np.linalg.norm(theirs))


def by_counts(seed: int) -> None:
    source = aer.write(Program(seed, traced=False).circuit, 3)
    theirs: Counter[str] = Counter()
    for registers, count in aer.counts(Program(seed, traced=True).circuit).items():
        theirs[" ".join(registers.split()[-2:])] += count
    expect_counts(source.counts(), theirs)


def exported(circuit: QuantumCircuit, version: int) -> None:
    export = aer.write(circuit, version).export(version)
    expect_counts(aer.counts(aer.read(export, version)), aer.counts(circuit))


def conditioned(seed: int) -> QuantumCircuit:
    """Returns a program that version 2 can say: each if tests a whole register, and has one gate."""
    rng = random.Random(seed)
    circuit = QuantumCircuit(QUBITS, QUBITS)
    for _ in range(8):
        first, second = rng.sample(range(QUBITS), 2)
        circuit.ry(rng.uniform(1, 2), first)
        circuit.measure(first, first)
        with circuit.if_test((circuit.cregs[0], rng.randrange(8))):
            circuit.x(second)
        circuit.cx(first, second)
        circuit.reset(first)
    circuit.measure(circuit.qubits, circuit.clbits)
    return circuit


def written(circuit: QuantumCircuit, version: int) -> None:
    expect_counts(aer.write(circuit, version).counts(), aer.counts(circuit))


def cases() -> Cases:
    for seed in range(40):
        yield f"dynamic, by history: seed {seed}", partial(by_history, seed)
    for seed in range(8):
        yield f"dynamic, by counts: seed {seed}", partial(by_counts, seed)
        yield f"dynamic, exported: loops of seed {seed}", partial(by_history, seed, from_export=True)
    for seed in range(3):
        for version in (2, 3):
            yield f"dynamic, by counts: ifs of seed {seed} in version {version}", partial(written, conditioned(seed), version)
            yield f"dynamic, exported: ifs of seed {seed} in version {version}", partial(exported, conditioned(seed), version)
