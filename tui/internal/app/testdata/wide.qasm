OPENQASM 3.0;
qubit[200] q;
x q[199];
h q[3];
h q[90];
cx q[90], q[91];
