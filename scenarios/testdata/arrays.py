"""Writes the .npz files of this folder. Run it here, with numpy installed.

The good files hold the machine of machine.csv: 3 states and 2 actions.
"""

import numpy as np

P = np.array([
    [[0.7, 0.3, 0.0], [0.0, 0.6, 0.4], [0.0, 0.0, 1.0]],
    [[1.0, 0.0, 0.0], [0.9, 0.1, 0.0], [0.8, 0.0, 0.2]],
])
R = np.array([[10.0, -1.0], [6.0, -2.0], [0.0, -5.0]])
Q = P.transpose(1, 0, 2).copy()

# These rewards depend on the next state, and their means are R.
by_outcome = np.array([
    [[13, 3, 99], [99, 10, 0], [99, 99, 0]],
    [[-1, 99, 99], [-1, -11, 99], [-6, 99, -1]],
])

np.savez("toolbox.npz", P=P, R=R)
np.savez("quantecon.npz", Q=Q, R=R)
np.savez_compressed("compressed.npz", P=P, R=by_outcome)
np.savez("fortran.npz", Q=np.asfortranarray(Q), R=np.asfortranarray(R))
np.savez("narrow.npz", P=P.astype("f4"), R=R.astype("i1"))
np.savez("big_endian.npz", P=P.astype(">f8"), R=R.astype(">i4"))
np.savez("half.npz", P=P, R=R.astype("f2"))

np.savez("by_state.npz", P=P, R=np.array([10, 6, 0], dtype="u2"))

withheld_Q, withheld_R = Q.copy(), R.copy()
withheld_Q[2, 0] = np.nan
withheld_R[2, 0] = -np.inf
np.savez("withheld.npz", Q=withheld_Q, R=withheld_R, beta=0.5)

np.savez("pickled.npz", P=np.array([P[0], P[1, :2]], dtype=object), R=R)
