"""Writes the wavelet library's filters, and the vectors that anchor the wavelet models.

Run it from the repository's root, with PyWavelets and OpenJPEG's tools installed, then `npm run format`.
"""

import json
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pywt

warnings.filterwarnings("ignore", "Level value")  # Filters longer than a level are tested on purpose.
random = np.random.default_rng(1)
ORTHOGONAL = [f"{family}{order}" for family, orders in (("db", range(1, 11)), ("sym", range(2, 11)), ("coif", range(1, 6))) for order in orders]


def write(path, content):
    Path(path).write_text(json.dumps(content), encoding="utf-8")


def rounded(values):
    return np.round(values, 5).tolist()


def zero_case(name, levels, length=64):
    samples = random.integers(-2048, 2048, length)
    bands = pywt.wavedec(samples, name, "zero", levels)
    lengths = [len(samples) >> level for level in [levels, *range(levels, 0, -1)]]
    return {"wavelet": name, "levels": levels, "input": samples.tolist(), "bands": [rounded(band[:length]) for band, length in zip(bands, lengths)]}


def periodic_case(name, length, levels):
    samples = random.integers(-2048, 2048, length)
    bands = pywt.wavedec(samples, name, "periodization", levels)
    return {"wavelet": name, "levels": levels, "input": samples.tolist(), "bands": [rounded(band) for band in bands]}


def mirrored(values, name, axis):
    """The part of PyWavelets' `reflect` that lies over the samples themselves."""
    wavelet = pywt.Wavelet(name)
    bands = pywt.dwt(values, wavelet, "reflect", axis=axis)
    length = values.shape[axis]
    centres = [np.flatnonzero(taps)[[0, -1]].sum() // 2 for taps in (wavelet.dec_lo, wavelet.dec_hi)]
    counts = [(length + 1) // 2, length // 2]
    return [np.take(band, centre // 2 + np.arange(count), axis) for band, centre, count in zip(bands, centres, counts)]


def mirror_case(name, length, levels):
    samples = low = random.integers(-2048, 2048, length)
    details = []
    for _ in range(levels):
        low, high = mirrored(low, name, 0)
        details.insert(0, rounded(high))
    return {"wavelet": name, "levels": levels, "input": samples.tolist(), "bands": [rounded(low), *details]}


def image_case(name, width, height, levels):
    image = low = random.integers(0, 256, (height, width))
    details = []
    for _ in range(levels):
        (low, hl), (lh, hh) = [mirrored(half, name, 1) for half in mirrored(low, name, 0)]
        details.insert(0, [rounded(band) for band in (hl, lh, hh)])
    return {"wavelet": name, "levels": levels, "input": image.tolist(), "bands": [rounded(low), *details]}


def openjpeg_case(width, height, levels):
    """LL is what a decoder gives at a reduced resolution. It clips, so the image keeps clear of its limits."""
    image = random.integers(80, 176, (height, width), dtype=np.uint8)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.pgm").write_bytes(f"P5\n{width} {height}\n255\n".encode() + image.tobytes())
        for command in (f"opj_compress -i in.pgm -o in.j2k -n {levels + 1}", f"opj_decompress -i in.j2k -o out.raw -r {levels}"):
            subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
        low = np.fromfile(Path(folder, "out.raw"), np.uint8).reshape(-(-height >> levels), -1)
    return {"levels": levels, "input": image.tolist(), "low": low.tolist()}


write(
    "packages/kernels/src/wavelets/filters.json",
    {
        **{name: {"analysis": pywt.Wavelet(name).dec_lo} for name in ORTHOGONAL},
        **{name: {"analysis": pywt.Wavelet(name).dec_lo, "synthesis": pywt.Wavelet(name).rec_lo} for name in pywt.wavelist("bior")},
    },
)
write(
    "plugins/lifting/test/vectors.json",
    {
        "zero": [zero_case(*case) for case in (("haar", 3), ("db2", 3), ("db4", 2), ("db10", 1), ("sym5", 2), ("coif2", 2), ("bior3.5", 2), ("bior4.4", 3), ("bior5.5", 1), ("rbio2.4", 2))],
        "mirror": [mirror_case(*case) for case in (("bior4.4", 37, 3), ("bior2.2", 16, 2), ("bior6.8", 41, 2), ("rbio2.6", 30, 2))],
        "images": [image_case("bior4.4", 20, 12, 2), image_case("bior4.4", 13, 15, 3), image_case("haar", 8, 4, 2)],
        "openjpeg": [openjpeg_case(16, 16, 1), openjpeg_case(17, 23, 2), openjpeg_case(22, 13, 3)],
    },
)
write(
    "plugins/dwt-schedulers/test/vectors.json",
    {
        "zero": [zero_case(*case) for case in (("haar", 3, 32), ("db2", 5, 160), ("db4", 3, 96), ("db6", 2, 64), ("db10", 2, 96), ("sym8", 2, 80), ("coif5", 1, 48), ("bior4.4", 2, 48))],
        "periodic": [periodic_case(*case) for case in (("haar", 8, 3), ("db2", 64, 6), ("db3", 40, 3), ("db5", 32, 5), ("db10", 24, 1), ("sym8", 48, 2), ("bior4.4", 36, 2))],
        "mirror": [mirror_case(*case) for case in (("bior4.4", 50, 4), ("bior4.4", 6, 1), ("bior2.2", 17, 2), ("bior6.8", 41, 2), ("rbio2.6", 30, 3))],
        "images": [image_case("bior4.4", 12, 9, 2), image_case("bior2.4", 7, 10, 1)],
    },
)
