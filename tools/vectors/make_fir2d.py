"""Writes the vectors that anchor the image filters.

Run it from the repository's root, with SciPy installed, then `npm run format`.
"""

import json
from pathlib import Path

import numpy as np
from scipy.signal import convolve2d, lfilter

random = np.random.default_rng(1)


def with_zero_border(frame, matrix):
    height, width = frame.shape
    return convolve2d(frame, matrix)[:height, :width]


def as_one_stream(frame, matrix):
    """The frame as one sequence, through a filter whose rows lie a line apart."""
    rows, columns = matrix.shape
    width = frame.shape[1]
    taps = np.zeros((rows - 1) * width + columns)
    for row in range(rows):
        taps[row * width : row * width + columns] += matrix[row]
    return np.rint(lfilter(taps, 1, frame.ravel())).astype(int).reshape(frame.shape)


def case(matrix, width, height, lanes, unsigned=True):
    """Two frames, one below the other."""
    frames = random.integers(0, 256, (2, height, width)) - (0 if unsigned else 128)
    return {
        "problem": {"coeffs": matrix.tolist(), "size": f"{width}x{height}", "lanes": lanes, "width": 8, "unsigned": unsigned},
        "input": np.vstack(frames).tolist(),
        "zero": np.vstack([with_zero_border(frame, matrix) for frame in frames]).tolist(),
        "stream": np.vstack([as_one_stream(frame, matrix) for frame in frames]).tolist(),
    }


def noise(rows, columns):
    return random.integers(-128, 128, (rows, columns))


Path("plugins/fir2d-da/test/vectors.json").write_text(
    json.dumps(
        {
            "general": {
                "3 x 3": case(noise(3, 3), 7, 4, 1),
                "4 x 4 on four lanes": case(noise(4, 4), 12, 5, 4, unsigned=False),
                "5 x 5 on two lanes": case(noise(5, 5), 8, 6, 2),
                "7 x 2 on three lanes": case(noise(2, 7), 9, 3, 3, unsigned=False),
                "one row": case(noise(1, 4), 5, 2, 1),
                "one column": case(noise(4, 1), 3, 5, 1),
                "a matrix larger than the image": case(noise(4, 6), 4, 3, 2),
            },
            "separable": {
                "Sobel": case(np.outer([1, 2, 1], [1, 0, -1]), 6, 4, 1),
                "6 x 4 on two lanes": case(np.outer([0, -6, 9, 3], [5, -7, 0, 2, 11, 2]), 8, 5, 2, unsigned=False),
            },
        }
    ),
    encoding="utf-8",
)
