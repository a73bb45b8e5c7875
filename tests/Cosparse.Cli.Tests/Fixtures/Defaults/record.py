"""Records what a build of the tool makes of each line of paths.txt, in which @NAME is an input.

    python3 record.py TOOL [PATH...]

With names of paths it records only those again. Without, it makes recorded.npz anew, inputs and all.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
RECORD = HERE / "recorded.npz"
rng = np.random.default_rng(0)


def noise(shape, level, is_complex=False):
    return level * (rng.standard_normal(shape) + (1j * rng.standard_normal(shape) if is_complex else 0))


def fft(x):
    return np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(x, (-2, -1)), norm="ortho"), (-2, -1))


def whole(values, kind=np.float32):
    """Whole numbers compress well. As floats they ask for no rounding of the output."""
    return np.round(values).astype(kind)


def pictures():
    row, column = np.mgrid[:40, :48]
    x = 60 + column + 80 * (np.hypot(row - 18, column - 20) < 11) + 25 * np.sin(row + column / 2) * (column > 34)
    holes = rng.random(x.shape) < 0.5
    taps = np.exp(-np.arange(-4, 5) ** 2 / (2 * 1.2**2))
    blurred = np.pad(x, 4, "symmetric")
    for axis in 0, 1:
        blurred = np.apply_along_axis(np.convolve, axis, blurred, taps / taps.sum(), "valid")
    return {
        "noisy": whole(x + noise(x.shape, 15)), "holed": whole(x * ~holes), "holes": holes,
        "small": whole(x.reshape(20, 2, 24, 2).mean((1, 3))), "blurred": whole(blurred + noise(x.shape, 2)),
    }


def spectra():
    row, column = np.mgrid[-16:16, -16:16]
    blocks = 100.0 * (np.hypot(row, 1.2 * column) < 13) + 60 * ((abs(row - 2) < 4) & (abs(column + 1) < 5))
    x = blocks * (1 + column / 50)
    sampled = (rng.random(x.shape) < 0.3) | (np.maximum(abs(row), abs(column)) < 3)
    lines = (row % 2 == 0) | (abs(row) < 7)
    coils = np.array([
        x * np.exp(-((row - down) ** 2 + (column - across) ** 2) / 600 + 1j * (down * column + across) / 200)
        for down, across in [(-16, -8), (14, -12), (2, 16)]])
    full = whole(fft(coils) + noise(coils.shape, 2, True), np.complex64)
    path = (np.exp(1j * np.pi * np.arange(24) / 24)[:, None] * np.arange(-16, 16, 0.5) / 32).astype(np.complex64)
    waves = np.exp(-2j * np.pi * (path.real[..., None, None] * row + path.imag[..., None, None] * column))
    spokes = np.einsum("sprc,nrc->nsp", waves, coils) / 32
    return {
        "sampled": sampled, "blocks": fft(blocks) * sampled,
        "spectrum": whole((fft(x) + noise(x.shape, 3, True)) * sampled, np.complex64),
        "full": full, "undersampled": full * lines,
        "trajectory": path, "spokes": whole(spokes + noise(spokes.shape, 2, True), np.complex64),
    }


def scan():
    """Three discs, about an axis that misses the detector's middle."""
    angle, bins = np.radians(6 * np.arange(30))[:, None], np.arange(48) - 24.8
    views = sum(
        density * np.sqrt(np.maximum(0, radius**2 - (bins - across * np.cos(angle) - down * np.sin(angle)) ** 2))
        for density, radius, across, down in [(40, 17, 1, 0), (30, 5, 7, 3), (-25, 4, -5, -6)])
    return {"sinogram": whole(views + noise(views.shape, 5))}


tool, *chosen = sys.argv[1:]
paths = {name: words for name, *words in map(str.split, (HERE / "paths.txt").read_text().splitlines())}
arrays = dict(np.load(RECORD)) if chosen else {**pictures(), **spectra(), **scan()}
with tempfile.TemporaryDirectory() as folder:
    np.savez(f"{folder}/in.npz", **arrays)
    for name in chosen or paths:
        words = [word.replace("@", f"{folder}/in.npz:") for word in paths[name]]
        report = json.loads(subprocess.check_output([tool, *words, "-o", f"{folder}/x.npy", "--json", "--quiet"]))
        x = np.load(f"{folder}/x.npy")
        arrays[name] = x.astype(np.complex64 if np.iscomplexobj(x) else np.float32)
        arrays[f"{name}-iterations"] = np.array([report["iterations"]])
        print(f"{name}: {report['solver']}, {report['iterations']} iterations", *report["warnings"])
np.savez_compressed(RECORD, **arrays)
