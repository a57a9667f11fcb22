// Repeat until success. Each try measures whether it worked, so the length of the run is up to chance.
// Press x after a measurement to take its other outcome, and ← to undo it.
OPENQASM 3.0;
include "stdgates.inc";

const float chance = 0.4;

qubit coin;
qubit dial;
bit won;
uint[8] tries = 0;

def toss(float p, qubit q) -> bit {
  reset q;
  ry(2 * arcsin(sqrt(p))) q;
  return measure q;
}

while (!won) {
  tries += 1;
  ry(pi / 8) dial;
  won = toss(chance, coin);
}
// assert: near(P(dial == 1), sin(tries * pi / 16) ** 2)
