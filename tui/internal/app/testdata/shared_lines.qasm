OPENQASM 3.0;
include "stdgates.inc";
/* Each qubit gets a phase of its own;
   this is no gate: h q; */ qubit[3] q;
h q; barrier q;
p(pi/4) q[0]; p(pi/2) q[1]; p(pi) q[2]; cx q[1],q[2]; rzz(0.5) q[2], q[0]; // and back
barrier q;
ctrl @ negctrl @ x q[0],
  q[1], q[2];
// assert: P(q[0] == 1) > 0.4
