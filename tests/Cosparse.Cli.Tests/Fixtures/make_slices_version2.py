"""Writes a checkpoint of version 2 with a restored page, an MR slice and a CT slice, with NumPy alone."""
import hashlib
import io
import struct

import numpy as np


def array(values, kind):
    stream = io.BytesIO()
    np.save(stream, np.array(values, kind))
    return stream.getvalue()


def text(words):
    return bytes([len(words)]) + words.encode()


def numbers(**named):
    return struct.pack("<i", len(named)) + b"".join(text(name) + struct.pack("<d", named[name]) for name in named)


def result(task, picture, depth, properties, parameters):
    summary = text("solver") + struct.pack("<?idi", True, 7, 0.5, 1) + text("a-code") + text("A warning.")
    return b"\2" + text(task) + picture + array([], depth) + summary + properties + parameters


results = [
    result("page", array([[1, 2]], "f4"), "u2", numbers(noise=3), numbers(weight=2.5)),
    result("mri", array([[1 + 2j]], "c8"), "f4", numbers(), numbers(weight=2.5)),
    result("ct", array([[4]], "f4"), "f4", numbers(center=9.5, weight=2.5), numbers()),
]
with open("slices-version2.checkpoint", "wb") as file:
    file.write(b"cosparse slices checkpoint 2\n" + hashlib.sha256(b"denoise\nIN absent.npy\n--sigma 3").digest())
    for body in results:
        file.write(struct.pack("<i", len(body)) + body + hashlib.sha256(body).digest())
