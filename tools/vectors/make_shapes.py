"""Writes the vectors that anchor FIR filters with paths, lanes, a phase and sets by channel.

Run it from the repository's root, with SciPy installed, then `npm run format`.
"""

import json
from pathlib import Path

import numpy as np
from scipy.signal import upfirdn

random = np.random.default_rng(2)
RATES = [(1, 1), (1, 2), (1, 3), (1, 8), (2, 1), (3, 1), (4, 1), (3, 2), (2, 5)]


def pick(*choices):
    return choices[random.integers(len(choices))]


def resampled(taps, samples, up, down, phase, count):
    """The results y[n * down + phase]. Zeros before the taps move them to where upfirdn keeps its own."""
    skipped = max(0, -(-phase // down))
    delayed = np.concatenate([np.zeros(skipped * down - phase), taps])
    result = np.rint(upfirdn(delayed, samples, up, down)).astype(int)
    return np.pad(result, (0, skipped + count))[skipped : skipped + count]


def case(up, down, has_lanes):
    lanes = pick(2, 3, 4, 8) if has_lanes else 1
    channels = 1 if has_lanes else pick(1, 2, 3)
    paths = pick(1, 2, 2, 3)
    clocks = pick(1, 1, 2, 3) * (1 if has_lanes or (down == 1 and channels == 1) else -(-up // down))
    phase = pick(0, down - 1, int(random.integers(-3, down)))
    sets = random.integers(-127, 128, (pick(1, 1, 2) if channels > 1 else 1, random.integers(5, 20)))
    is_symmetric = pick(True, False)
    if is_symmetric:
        sets = (sets + sets[:, ::-1]) // 2
    channel_sets = random.integers(len(sets), size=channels)

    out_lanes = -(-lanes * up // (down * clocks))
    beats = -(-(sets.shape[1] // up + 3 * down) // lanes) + 2
    samples = random.integers(-128, 128, (beats * lanes, channels, paths))
    count = -(-(len(samples) * up - max(phase, 0)) // down) // out_lanes * out_lanes
    results = np.array(
        [
            [resampled(sets[channel_sets[c]], samples[:, c, p], up, down, phase, count) for p in range(paths)]
            for c in range(channels)
        ]
    ).transpose(2, 0, 1)

    problem = {
        "coeffs": sets.ravel().tolist(),
        "width": 8,
        "coeffWidth": 8,
        "interpolate": up,
        "decimate": down,
        "phase": phase,
        "lanes": lanes,
        "channels": channels,
        "paths": paths,
        "clocksPerSample": clocks,
        "framing": pick(None, "packet", "vector"),
        "userWidth": pick(None, 1, 5),
        "interface": pick("axis", "axis", "enable", "free"),
        "reset": pick(True, False),
        "inputFifo": pick(None, None, 4),
        "reloadSymmetric": is_symmetric and pick(None, None, True) or None,
        **({"coeffSets": len(sets), "channelSets": channel_sets.tolist()} if len(sets) > 1 else {}),
    }
    return {
        "problem": {key: value for key, value in problem.items() if value is not None},
        "outputLanes": out_lanes,
        "input": samples.ravel().tolist(),
        "output": results.ravel().tolist(),
    }


cases = [
    case(up, down, has_lanes and min(up, down) == 1) for up, down in RATES for has_lanes in (False, False, True, True)
]
Path("packages/kernels/test/shape-vectors.json").write_text(json.dumps(cases), encoding="utf-8")
