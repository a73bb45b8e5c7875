"""Writes the fixtures in this folder with NumPy, SciPy, Pillow and OpenCV. Run it from here."""
import cv2
import numpy as np
import scipy.io
import scipy.sparse
from PIL import Image

ramp = np.arange(24).reshape(2, 3, 4)
matrix = np.array([[1, 0, 2, 0, 0, 0], [0, 0, 0, 0, 0, 3], [0, 4, 0, 0, 0, 0], [5, 0, 0, 0, 6, 0]], float)

types = "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split()
np.savez_compressed(
    "types.npz",
    **{name: ramp.astype(name) for name in types},
    **{f"{name}_big_fortran": np.asfortranarray(ramp.astype(">" + name)) for name in types},
    c8=(ramp - 2j * ramp).astype("c8"),
    c16_big_fortran=np.asfortranarray((ramp - 2j * ramp).astype(">c16")),
    odd=ramp % 2 == 1,
)
np.savez("mixed.npz", note="text", records=np.zeros(2, [("shape", "f4")]), things=np.array([None]), ramp=ramp * 1.)
for major in 1, 2, 3:
    with open(f"version{major}.npy", "wb") as file:
        np.lib.format.write_array(file, ramp * 1., (major, 0))

for scheme in "coo", "csr", "csc", "dia":
    scipy.sparse.save_npz(f"sparse-{scheme}.npz", scipy.sparse.coo_matrix(matrix - 2j * matrix).asformat(scheme))
scipy.sparse.save_npz("sparse-bsr.npz", scipy.sparse.bsr_matrix(matrix - 2j * matrix, blocksize=(2, 3)))

variables = {
    "note": "text",
    "settings": {"weight": 1.},
    "cells": np.array([1., "a"], object),
    "ramp": ramp.astype("i2"),
    "waves": (ramp - 2j * ramp).astype("c8"),
    "odd": ramp % 2 == 1,
    "matrix": scipy.sparse.csc_matrix(matrix - 2j * matrix),
    "pattern": scipy.sparse.csc_matrix(matrix != 0),
}
scipy.io.savemat("plain.mat", variables)
scipy.io.savemat("compressed.mat", variables, do_compression=True)

Image.fromarray(ramp.astype("u1")).save("rgba8.png")
Image.fromarray(ramp[..., :2].astype("u1")).save("grey-alpha8.png")
Image.fromarray(ramp[..., 0] % 8 == 4).save("grey1.png")
cv2.imwrite("rgb16.png", (ramp[..., 2::-1] * 1000).astype("u2"))
palette = Image.fromarray(np.array([[0, 1]], "u1"), "P")
palette.putpalette([10, 20, 30, 40, 50, 60])
palette.save("palette.png")
palette.save("palette-alpha.png", transparency=0)
