"""Writes the vectors that anchor rate changes and channels of FIR filters.

Run it from the repository's root, with SciPy installed, then `npm run format`.
"""

import json
from pathlib import Path

import numpy as np
from scipy.signal import upfirdn

random = np.random.default_rng(1)
RATES = [(1, 1), (1, 2), (1, 3), (1, 4), (1, 7), (2, 1), (3, 1), (4, 1), (5, 1), (3, 2), (2, 3), (5, 3), (3, 7), (4, 6)]


def taps_of(kind, length):
    taps = random.integers(-127, 128, length)
    if kind == "symmetric":
        return (taps + taps[::-1]) // 2
    if kind == "antisymmetric":
        return np.trunc((taps - taps[::-1]) / 2).astype(int)
    if kind == "half-band":
        side = np.zeros(length // 4 * 2 + 1, dtype=int)
        side[::2] = taps[: len(side[::2])]
        return np.concatenate([side, [127], side[::-1]])
    return taps


def resampled(taps, samples, up, down):
    """Without the tail that follows the last input. SciPy leaves off zeros that a short filter ends with."""
    count = -(-len(samples) * up // down)
    result = np.rint(upfirdn(taps, samples, up, down)).astype(int)
    return np.pad(result, (0, count))[:count]


def case(up, down, channels):
    kind = random.choice(["any", "symmetric", "symmetric", "antisymmetric", "half-band"])
    taps = taps_of(kind, random.integers(4, 25))
    rounds = len(taps) // up + random.integers(3, 12)
    samples = random.integers(-128, 128, (rounds, channels))
    outputs = np.column_stack([resampled(taps, column, up, down) for column in samples.T])
    clocks = -(-up // down) * random.choice([1, 1, 2, 3, 8])
    return {
        "problem": {"coeffs": taps.tolist(), "width": 8, "interpolate": up, "decimate": down, "channels": int(channels), "clocksPerSample": int(clocks)},
        "input": samples.ravel().tolist(),
        "output": outputs.ravel().tolist(),
    }


cases = [case(up, down, channels) for up, down in RATES for channels in (1, random.integers(2, 5))]
Path("packages/kernels/test/upfirdn-vectors.json").write_text(json.dumps(cases), encoding="utf-8")
