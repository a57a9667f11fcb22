"""Runs version 3 on qsharp-lang. Qiskit as conda-forge has it writes that version, but cannot read it."""

import json
import subprocess

import numpy as np

from qtui import Disagreement, Vector

TOLERANCE = 2e-4  # qsharp-lang rounds both parts of an amplitude to four places


def state(text: str, size: int) -> Vector:
    done = subprocess.run(["node", "--no-warnings", "qsharp.js"], input=text, capture_output=True, text=True, timeout=120)
    if done.returncode != 0:
        raise Disagreement(done.stderr[-400:])
    vector = np.zeros(size, complex)
    for index, re, im in json.loads(done.stdout):
        vector[index] = complex(re, im)
    return vector
