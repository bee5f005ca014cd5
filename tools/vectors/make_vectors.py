"""Writes the stored vectors that anchor the models and the sample readers to SciPy and NumPy.

Run it from the repository's root, with SciPy installed, then `npm run format`.
"""

import base64
import decimal
import io
import json

import numpy as np
from scipy import fft, signal
from scipy.io import wavfile

random = np.random.default_rng(1)


def integers(bits, shape):
    return random.integers(-(2 ** (bits - 1)), 2 ** (bits - 1), shape)


def fir_case(tap_count, width):
    taps, samples = integers(12, tap_count), integers(width, 24)
    results = signal.upfirdn(taps, samples)[: len(samples)]
    return {
        "coeffs": taps.tolist(),
        "width": width,
        "input": samples.tolist(),
        "output": np.rint(results).astype(int).tolist(),
    }


def frame_case(tap_count, left, extension):
    taps = integers(8, tap_count)
    frames = [integers(9, length) for length in (tap_count, 12, 2 * tap_count + 1)]
    padding = (left, tap_count - 1 - left)
    mode = "constant" if extension == "zero" else extension
    results = [np.convolve(np.pad(frame, padding, mode), taps, "valid") for frame in frames]
    return {
        "coeffs": taps.tolist(),
        "left": left,
        "extension": extension,
        "frames": [frame.tolist() for frame in frames],
        "output": [result.tolist() for result in results],
    }


def dot_case():
    matrix, vectors = integers(10, (3, 5)), integers(8, (4, 5))
    return {"coeffs": matrix.tolist(), "input": vectors.tolist(), "output": (vectors @ matrix.T).tolist()}


def response_case():
    taps = signal.firwin(9, 0.4)
    frequencies, response = signal.freqz(taps, worN=8, fs=1)
    return {
        "coeffs": taps.tolist(),
        "frequencies": frequencies.tolist(),
        "decibels": (20 * np.log10(abs(response))).tolist(),
    }


def rounding_case():
    """Quarters, rounded by Python's decimal module, which has four of the seven modes."""
    modes = {
        "floor": decimal.ROUND_FLOOR,
        "half-away": decimal.ROUND_HALF_UP,
        "half-to-zero": decimal.ROUND_HALF_DOWN,
        "half-even": decimal.ROUND_HALF_EVEN,
    }
    values = list(range(-14, 15))
    rounded = {
        name: [int((decimal.Decimal(value) / 4).to_integral_value(mode)) for value in values]
        for name, mode in modes.items()
    }
    return {"input": values, "output": rounded}


def dct_case():
    block = integers(8, 8)
    return {"input": block.tolist(), "output": fft.dct(block, norm="ortho").tolist()}


def order_cases():
    def digits_reversed(radix, digits):
        return np.arange(radix**digits).reshape([radix] * digits).T.ravel()

    def zigzag(size):
        mirrored = np.fliplr(np.arange(size * size).reshape(size, size))
        diagonals = [mirrored.diagonal(size - 1 - index) for index in range(2 * size - 1)]
        return np.concatenate([each if index % 2 else each[::-1] for index, each in enumerate(diagonals)])

    orders = {
        "transpose:3x5": np.arange(15).reshape(3, 5).T.ravel(),
        "zigzag:5": zigzag(5),
        "bit-reverse:32": digits_reversed(2, 5),
        "digit-reverse:27:3": digits_reversed(3, 3),
        "reverse:6": np.arange(6)[::-1],
    }
    cases = []
    for order, permutation in orders.items():
        blocks = integers(8, (2, len(permutation))) + 128
        cases.append(
            {
                "order": order,
                "input": blocks.ravel().tolist(),
                "output": blocks[:, permutation].ravel().tolist(),
                "inverse": blocks[:, np.argsort(permutation)].ravel().tolist(),
            }
        )
    return cases


def sample_file(array, save):
    stream = io.BytesIO()
    save(stream, array)
    silence = 128 if array.dtype == np.uint8 and save is save_wav else 0
    return {
        "base64": base64.b64encode(stream.getvalue()).decode(),
        "columns": array.shape[1] if array.ndim == 2 else 1,
        "values": [str(value - silence) for value in array.flatten().tolist()],
    }


def save_wav(stream, array):
    wavfile.write(stream, 8000, array)


def sample_files():
    table = np.array([[1, -2], [300, -400], [32767, -32768]])
    arrays = {
        "int8.npy": np.array([1, -128, 127], np.int8),
        "uint16.npy": np.array([0, 65535], np.uint16),
        "big-endian.npy": np.array([1, -70000], ">i4"),
        "int64.npy": np.array([2**63 - 1, -(2**63), 5]),
        "float32.npy": np.array([0.5, -0.25], np.float32),
        "table.npy": table,
        "fortran.npy": np.asfortranarray(table),
        "8-bit.wav": np.array([0, 128, 255], np.uint8),
        "stereo.wav": table.astype(np.int16),
        "32-bit.wav": np.array([2**31 - 1, -(2**31)], np.int32),
        "float32.wav": np.array([0.5, -0.75], np.float32),
        "float64.wav": np.array([[0.1, -0.2, 0.3]]),
    }
    return {
        name: sample_file(array, save_wav if name.endswith("wav") else np.save)
        for name, array in arrays.items()
    }


def biquad_case(name, sections):
    # Noise, a step, and the input that drives the output furthest.
    signs = np.sign(signal.sosfilt(sections, signal.unit_impulse(40)))[::-1]
    samples = np.concatenate([integers(16, 60), np.full(30, -32768), 32767 * signs]).astype(int)
    frequencies, response = signal.sosfreqz(sections, worN=8, fs=1)
    return {
        "name": name,
        "coeffs": sections.tolist(),
        "input": samples.tolist(),
        "output": np.round(signal.sosfilt(sections, samples), 4).tolist(),
        "frequencies": frequencies[1:].tolist(),
        "decibels": (20 * np.log10(abs(response[1:]))).tolist(),
    }


def write(path, content):
    with open(path, "w", encoding="utf-8") as file:
        json.dump(content, file)


write(
    "packages/kernels/test/vectors.json",
    {
        "fir": [fir_case(1, 4), fir_case(7, 16), fir_case(31, 20)],
        "dot": dot_case(),
        "response": response_case(),
        "rounding": rounding_case(),
    },
)
write("plugins/fir-da/test/dct-vector.json", dct_case())
write("packages/formats/test/sample-files.json", sample_files())
write(
    "plugins/fir-symext/test/frame-vectors.json",
    [
        frame_case(tap_count, left, extension)
        for extension in ("reflect", "symmetric", "edge", "zero")
        for tap_count, left in ((5, 0), (6, 2), (7, 5))
    ],
)
write("packages/kernels/test/order-vectors.json", order_cases())
write(
    "plugins/stored-logic/test/biquad-vectors.json",
    [
        biquad_case("sixth-order Butterworth low-pass", signal.butter(6, 0.2, output="sos")),
        biquad_case("sixth-order elliptic low-pass", signal.ellip(6, 0.5, 60, 0.1, output="sos")),
        biquad_case("third-order Chebyshev high-pass", signal.cheby1(3, 1, 0.3, "high", output="sos")),
    ],
)
