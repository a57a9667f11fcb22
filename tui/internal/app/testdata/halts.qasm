OPENQASM 3.0;
qubit q;
array[int[8], 2, 2] grid = {{1, 2}, {3, 4}};
h q;
bit b = measure q;
int n = int(b) + 2;








































rx(grid[n, 0]) q;
