"""Makes the files that the docs' examples name, in the current folder. The tool must be on the PATH."""
import shutil
import struct
import subprocess
from pathlib import Path

import numpy as np

FIXTURES = Path(__file__).resolve().parents[2] / "tests" / "Cosparse.Cli.Tests" / "Fixtures"
rng = np.random.default_rng(0)


def cosparse(line):
    subprocess.run(["cosparse", *line.split(), "--quiet"], check=True, stdout=subprocess.DEVNULL)


def pictures():
    rows, columns = np.mgrid[:64, :80]
    scene = 60 + columns + 80 * (np.hypot(rows - 30, columns - 36) < 20)
    np.save("photo.npy", (scene + 8 * rng.standard_normal(scene.shape)).clip(0, 255).astype(np.uint8))
    cosparse("convert photo.npy -o photo.png")
    cosparse("convert photo.npy -o photo.jpg")
    np.save("stack.npy", (scene + 8 * np.random.default_rng(1).standard_normal((3, *scene.shape))).astype(np.uint8))
    cosparse("convert stack.npy -o stack.tif")
    Path("photos").mkdir()
    shutil.copy("photo.png", "photos")
    shutil.copy("photo.jpg", "photos")
    cosparse("learn photos -o mine.npz --patch-size 4 --patches 2000 --tolerance 0.01")


def steps():
    """A signal of four levels: as a series, and as a dense problem in a MAT file of version 4."""
    x = np.repeat([1.0, 4.0, -2.0, 3.0], 25)
    series = np.column_stack([np.arange(x.size), x + 0.2 * rng.standard_normal(x.size)])
    np.savetxt("readings.csv", series, fmt="%g", delimiter=",", header="time,value", comments="")

    m = rng.standard_normal((40, x.size))
    variables = {"M": m, "Omega": np.diff(np.eye(x.size), axis=0), "y": m @ x[:, None], "x0": x[:, None]}
    with open("data.mat", "wb") as file:
        for name, value in variables.items():
            file.write(struct.pack("<5i", 0, *value.shape, 0, len(name) + 1) + name.encode() + b"\0")
            file.write(value.astype("<f8").tobytes(order="F"))


def scans():
    """An ISMRMRD scan, and 60 views of a disc off the axis."""
    shutil.copy(FIXTURES / "Mri" / "tools.h5", "scan.h5")

    offsets = np.arange(64) - 32 - 8 * np.cos(np.radians(3 * np.arange(60)))[:, None]
    sinogram = 0.04 * np.sqrt(np.maximum(0, 16**2 - offsets**2))
    np.save("sinogram.npy", sinogram)
    np.save("counts.npy", 100 + rng.poisson(10_000 * np.exp(-sinogram)))
    np.save("white.npy", np.full(64, 10_100))
    np.save("dark.npy", np.full(64, 100))


pictures()
steps()
scans()
