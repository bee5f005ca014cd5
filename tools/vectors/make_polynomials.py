"""Stores filters as b and a, with the impulse responses that SciPy gives them.

Run it from the repository's root: python3 tools/vectors/make_polynomials.py
"""

import json
from pathlib import Path

import numpy as np
from scipy import signal

FILTERS = {
    "Butterworth low-pass, order 5": signal.butter(5, 0.2),
    "Butterworth band-pass, order 8": signal.butter(4, [0.2, 0.4], "bandpass"),
    "Chebyshev high-pass, order 3": signal.cheby1(3, 1, 0.3, "highpass"),
    "elliptic low-pass, order 7": signal.ellip(7, 0.5, 60, 0.25),
    "delayed, with more poles than zeros": ([0, 0, 0, 0.5, 0.25], signal.butter(6, 0.4)[1]),
    "with more zeros than poles": (signal.firwin(7, 0.4), [2, -1]),
}

impulse = signal.unit_impulse(32)
vectors = {
    name: {
        "b": np.asarray(b, float).tolist(),
        "a": np.asarray(a, float).tolist(),
        "response": [float(f"{value:.10g}") for value in signal.lfilter(b, a, impulse)],
    }
    for name, (b, a) in FILTERS.items()
}
Path("packages/formats/test/polynomials.json").write_text(json.dumps(vectors) + "\n")
