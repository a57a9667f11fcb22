// A ripple-carry adder that should add a to b, for every a and b at once. It has one bug.
// Press c to reach the assertion, then :given the wrong sums to see what they have in common.
OPENQASM 2.0;
include "qelib1.inc";

qreg a[2];
qreg b[3];
qreg carry[1];
qreg copy[2];

gate carry_in c, x, y {
  cx x, y;
  cx x, c;
  ccx c, y, x;
}
gate carry_out c, x, y {
  ccx c, y, x;
  cx x, c;
  cx c, y;
}

h a;
h copy;
cx copy[0], b[0];
cx copy[1], b[1];

carry_in carry[0], a[0], b[0];
carry_in a[0], a[1], b[1];
cx a[0], b[2];
carry_out a[0], a[1], b[1];
carry_out carry[0], a[0], b[0];
// assert: near(P(b == a + copy), 1)
