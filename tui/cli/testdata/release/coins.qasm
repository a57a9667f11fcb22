OPENQASM 3;
include "stdgates.inc";
input float theta;
qubit[3] q;
bit[3] c;
gate pair(t) a, b { ry(t) a; cx a, b; }
pair(theta) q[0], q[1];
// assert: near(P(q[1] == 1), sin(0.5) ** 2)
c[0] = measure q[0];
reset q[0];
if (c[0]) x q[2];
// assert: near(P(q[1] == q[2]), 1)
for int i in [0:1] { h q[i]; ctrl @ pow(0.5) @ t q[i], q[2]; }
c[1] = measure q[1];
c[2] = measure q[2];
