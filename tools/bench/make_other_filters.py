"""Writes other-filters.json: filters that nothing was tuned on. Needs SciPy."""

import json

import numpy as np
from scipy import signal


def entry(about, taps, bits, input_width):
    scaled = np.rint(taps / abs(taps).max() * (2 ** (bits - 1) - 1))
    return {"about": about, "inputWidth": input_width, "taps": scaled.astype(int).tolist()}


filters = {
    "bandpass-48": entry(
        "equiripple band-pass", signal.remez(48, [0, 0.1, 0.15, 0.25, 0.3, 0.5], [0, 1, 0]), 16, 14
    ),
    "hilbert-35": entry(
        "Hilbert transformer, antisymmetric",
        signal.remez(35, [0.05, 0.45], [1], type="hilbert"),
        16,
        16,
    ),
    "highpass-27": entry("Hamming high-pass", signal.firwin(27, 0.35, pass_zero=False), 14, 12),
    "delay-20": entry(
        "fractional delay, no symmetry",
        np.sinc(np.arange(20) - 9.3) * signal.get_window(("kaiser", 4), 20, fftbins=False),
        16,
        16,
    ),
    "compensator-64": entry(
        "low-pass with a rising passband",
        signal.firwin2(64, [0, 0.2, 0.4, 0.5, 1], [1, 1.1, 1.5, 0, 0]),
        18,
        10,
    ),
}

with open("tools/bench/other-filters.json", "w", encoding="utf-8") as file:
    json.dump(filters, file)
