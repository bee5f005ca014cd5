"""Writes the small files that anchor the binary readers and writers to SciPy and NumPy.

SciPy cannot write big-endian files, so those are put together here, and their values are what
SciPy reads from them. Run it from the repository's root, then `npm run format`.
"""

import base64
import io
import json
import struct
import zlib

import numpy as np
from scipy.io import loadmat, savemat, wavfile
from scipy.sparse import eye

TABLE = np.array([[1, -2], [300, -400], [32767, -32768]])
SIGNAL = np.array([100 - 200j, 300 - 400j, -1 + 0j])
VOLUME = np.arange(24).reshape(2, 3, 4)


def saved(save, *args, **options):
    stream = io.BytesIO()
    save(stream, *args, **options)
    return stream.getvalue()


def digits(value):
    return str(int(value)) if value == int(value) else np.format_float_positional(value)


def entry(content, array=None):
    """A file, with the rows that it holds as samples."""
    fields = {"base64": base64.b64encode(content).decode()}
    if array is None:
        return fields
    rows = np.squeeze(array)
    rows = rows.reshape(-1, rows.shape[-1] if rows.ndim > 1 else 1)
    if np.iscomplexobj(rows):
        rows = np.ascontiguousarray(rows, complex).view(float)
        fields["isComplex"] = True
    values = [digits(value) for value in rows.ravel().tolist()]
    return {**fields, "columns": rows.shape[1], "values": values}


def npy_files():
    arrays = {
        "complex64": SIGNAL.astype(np.complex64),
        "complex128": SIGNAL,
        "complex-big-endian": SIGNAL.astype(">c16"),
        "complex-table": np.outer(SIGNAL, [1, 2j]),
        "complex-fortran": np.asfortranarray(np.outer(SIGNAL, [1, 2j])),
        "bool": np.array([True, False, True]),
        "float16": np.array([0.5, -65504, 1023 * 2.0**-24, 0], np.float16),
        "uint64": np.array([2**64 - 1, 2**53, 2**53 - 1, 2**31, 0], np.uint64),
        "int64-big-endian": np.array([-(2**53), 1 - 2**53, 2**31, -(2**31) - 1, -1], ">i8"),
        "row": np.array([[1, 2, 3]], np.int8),
        "column": np.array([[1], [2], [3]], np.int8),
        "volume-fortran": np.asfortranarray(VOLUME.astype(np.int8)),
    }
    files = {f"{name}.npy": entry(saved(np.save, array), array) for name, array in arrays.items()}
    for name, save in (("stored", np.savez), ("deflated", np.savez_compressed)):
        files[f"{name}.npz"] = entry(saved(save, fs=8000, x=TABLE, note="hi"), TABLE)
    files["several.npz"] = entry(saved(np.savez_compressed, b=[1, 2, 1], a=np.arange(100.0)))
    return files


def raw_files():
    pairs = np.array([100, -128, 127, -1])
    types = {"s8": "i1", "s16": "<i2", "s16be": ">i2", "s32": "<i4", "s32be": ">i4"}
    types |= {"u8": "u1", "u16": "<u2", "u16be": ">u2", "f32": "<f4", "f32be": ">f4", "f64": "<f8"}
    files = {}
    for name, code in types.items():
        kind = np.dtype(code)
        values = pairs / 128 if kind.kind == "f" else pairs
        middle = 2 ** (8 * kind.itemsize - 1) if kind.kind == "u" else 0
        content = (values + middle).astype(kind).tobytes()
        files[f"raw.{name}"] = entry(content, values)
        files[f"raw.c{name}"] = entry(content, values.astype(float).view(complex))
    return files


def rifx(bits, coding, data, is_extensible=False):
    block = 2 * bits // 8
    tag = 0xFFFE if is_extensible else coding
    header = struct.pack(">HHIIHH", tag, 2, 8000, 8000 * block, block, bits)
    if is_extensible:
        header += struct.pack(">HHIIHH", 22, bits, 3, coding, 0, 16)
        header += bytes.fromhex("800000aa00389b71")
    body = b"WAVEfmt " + struct.pack(">I", len(header)) + header
    body += b"data" + struct.pack(">I", len(data)) + data
    content = b"RIFX" + struct.pack(">I", len(body)) + body
    array = wavfile.read(io.BytesIO(content))[1]
    # SciPy puts 24 bits at the top of 32.
    return entry(content, array >> 8 if bits == 24 else array)


def wav_files():
    wide = b"".join(int(value).to_bytes(3, "big", signed=True) for value in TABLE.ravel() * 255)
    floats = (TABLE / 1024).astype(">f4").tobytes()
    return {
        "rifx-16.wav": rifx(16, 1, TABLE.astype(">i2").tobytes()),
        "rifx-24.wav": rifx(24, 1, wide),
        "rifx-24-extensible.wav": rifx(24, 1, wide, True),
        "rifx-float-extensible.wav": rifx(32, 3, floats, True),
    }


def big_endian_mat(is_compressed):
    """Doubles that are stored as 16-bit and 8-bit integers, as MATLAB does where they fit."""

    def element(kind, data):
        if len(data) <= 4:
            return struct.pack(">HH", len(data), kind) + data.ljust(4, b"\0")
        return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)

    complex_double = 0x806
    parts = [
        element(6, struct.pack(">II", complex_double, 0)),
        element(5, struct.pack(">ii", *TABLE.shape)),
        element(1, b"x"),
        element(3, TABLE.astype(">i2").tobytes("F")),
        element(2, bytes(range(250, 256))),
    ]
    matrix = element(14, b"".join(parts))
    if is_compressed:
        packed = zlib.compress(matrix)
        matrix = struct.pack(">II", 15, len(packed)) + packed
    content = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI" + matrix
    return entry(content, loadmat(io.BytesIO(content))["x"])


def mat(variables, array=None, **options):
    content = saved(savemat, variables, **options)
    # The header has the date, which would change the stored files at every run.
    if content.startswith(b"MATLAB"):
        content = b"MATLAB 5.0 MAT-file".ljust(116) + content[116:]
    return entry(content, array)


def mat_files():
    arrays = {"table": TABLE.astype(float), "complex": SIGNAL, "volume": VOLUME.astype(np.int8)}
    arrays |= {"single": np.array([0.5, -3], np.float32), "logical": np.array([True, False])}
    for kind in (f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)):
        arrays[kind] = np.array([np.iinfo(kind).min, np.iinfo(kind).max, 1], kind)
    files = {f"{name}.mat": mat({"x": array}, array) for name, array in arrays.items()}
    long = np.arange(80.0) % 7
    workspace = {
        "b": np.array([[1.0], [2], [1]]),
        "g": 0.25,
        "note": "low-pass",
        "c": np.array([1, "a"], object),
        "s": {"taps": TABLE, "inner": {"k": 3}},
        "z": SIGNAL,
        "thin": eye(2, format="csc"),
        "none": np.zeros((0, 0)),
    }
    return files | {
        "compressed.mat": mat({"Fs": 8000.0, "x": long, "gain": 2.0}, long, do_compression=True),
        "big-endian.mat": big_endian_mat(False),
        "big-endian-compressed.mat": big_endian_mat(True),
        "workspace.mat": mat(workspace),
        "workspace-compressed.mat": mat(workspace, do_compression=True),
        "version-4.mat": mat({"x": TABLE.astype(float)}, format="4"),
    }


with open("packages/formats/test/binary-files.json", "w", encoding="utf-8") as file:
    json.dump(npy_files() | raw_files() | wav_files() | mat_files(), file, indent=2)
