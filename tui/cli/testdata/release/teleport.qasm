// Teleportation. Press x after a measurement to take its other outcome, and ← to undo it.
OPENQASM 3.0;
include "stdgates.inc";

qubit message;
qubit[2] pair;
bit[2] c;

gate bell a, b {
  h a;
  cx a, b;
}

ry(2 * arcsin(sqrt(0.3))) message;
bell pair[0], pair[1];
// assert: near(entropy(pair[1]), 1)

inv @ bell message, pair[0];
c[0] = measure message;
c[1] = measure pair[0];
if (c[1]) x pair[1];
if (c[0]) z pair[1];
// assert: near(P(pair[1] == 1), 0.3) && near(entropy(pair[1]), 0)
