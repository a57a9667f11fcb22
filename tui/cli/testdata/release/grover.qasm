// Grover search for 11 among 16 values. Step over each turn, with :watch P(q == 11).
OPENQASM 3.0;
include "stdgates.inc";

qubit[4] q;
bit[4] c;

gate oracle a, b, c, d {
  ctrl(2) @ negctrl @ z a, b, c, d;
}

def diffuse(qubit[4] r) {
  h r;
  negctrl(4) @ gphase(pi) r[0], r[1], r[2], r[3];
  h r;
}

h q;
for int turn in [1:3] {
  oracle q[0], q[1], q[2], q[3];
  diffuse(q);
}
// assert: near(P(q == 11), sin(7 * asin(1/4)) ** 2)
c = measure q;
