"""Writes the vectors that anchor the dual-tree models.

Run it from the repository's root, with the dtcwt package and PyWavelets installed, then `npm run format`.
"""

import json
import logging
from pathlib import Path

import dtcwt
import numpy as np
import pywt

logging.disable(logging.WARNING)  # Odd sizes are tested on purpose.
random = np.random.default_rng(1)
TRANSFORMS = {1: dtcwt.Transform1d, 2: dtcwt.Transform2d, 3: dtcwt.Transform3d}


def listed(values, axes):
    values = values[:, 0] if axes == 1 else values
    if np.iscomplexobj(values):
        values = np.stack([values.real, values.imag], axis=-1)
    return np.round(values, 3).tolist()


def case(shape, levels, biort="near_sym_a", qshift="qshift_a"):
    samples = random.integers(0, 256, shape)
    transform = TRANSFORMS[len(shape)](biort=biort, qshift=qshift)
    pyramid = transform.forward(samples.astype(float), levels)
    result = {
        "levels": levels,
        "biort": biort,
        "qshift": qshift,
        "input": samples.tolist(),
        "lowpass": listed(pyramid.lowpass, len(shape)),
        "highpasses": [listed(band, len(shape)) for band in pyramid.highpasses],
    }
    if len(shape) < 3:
        # A round trip tests only one of the many left inverses. Bands that no signal has test this one.
        pyramid.highpasses[0][...] = 0
        smooth = transform.inverse(pyramid)[tuple(slice(side) for side in shape)]
        result["withoutFinest"] = np.round(smooth, 3).tolist()
    return result


def farras_case(length):
    """The package lacks this set, but each of its trees is a plain wavelet."""
    a, b, c = 0.08838834764832, 0.695879989034, 0.01122679215254
    trees = (
        ([0, -a, a, b, b, a, -a, c, c, 0], [0, -c, c, a, a, -b, b, -a, -a, 0]),
        ([c, c, -a, a, b, b, a, -a, 0, 0], [0, 0, -a, -a, b, -b, a, a, c, -c]),
    )
    samples = random.integers(0, 256, length)
    bands = [pywt.dwt(samples, pywt.Wavelet(filter_bank=[low, high, low[::-1], high[::-1]]), "reflect") for low, high in trees]
    (low_a, high_a), (low_b, high_b) = [[band[2 : 2 + length // 2] for band in tree] for tree in bands]
    return {
        "input": samples.tolist(),
        "lowpass": np.round(np.stack([low_b, low_a], axis=-1).ravel(), 3).tolist(),
        "highpasses": [np.round(np.stack([high_a, high_b], axis=-1), 3).tolist()],
    }


Path("plugins/dtcwt/test/vectors.json").write_text(
    json.dumps(
        {
            "signals": [case((64,), 4), case((50,), 4, "legall", "qshift_b"), case((6,), 2)],
            "images": [case((16, 16), 3), case((11, 10), 2, "legall", "qshift_b")],
            "volumes": [case((4, 2, 6), 1)],
            "farras": farras_case(24),
        }
    ),
    encoding="utf-8",
)
