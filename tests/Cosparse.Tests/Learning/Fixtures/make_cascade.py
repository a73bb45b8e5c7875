"""Writes cascades with random weights, and what they make of a picture, with NumPy and SciPy alone."""
import numpy as np
from scipy.fft import dct

LEVELS, SIDE, FILTERS, GROUPS = [0, 1, 2, 1, 0, 2, 0], 4, 16, 32
EDGES = np.array([0, 2, 4, 6, 9, 12, 16])
RINGS = np.maximum.outer(np.arange(6), np.arange(6))
RINGS[4, 4] = 5
rng = np.random.default_rng(0)


def weights(planes, **more):
    taps = planes * SIDE**2
    shapes = dict(analysis=(taps, FILTERS), grouping=(FILTERS, GROUPS), gating=(GROUPS, FILTERS),
                  synthesis=(FILTERS, taps), neighbours=(9, GROUPS), across=(1, GROUPS), group_bias=(1, GROUPS),
                  own=(1, FILTERS), gate_bias=(1, FILTERS), data=(1, 1), **more)
    return {name: rng.integers(-3, 4, (len(LEVELS), *shape)).astype(np.float32) / 16 for name, shape in shapes.items()}


def denoise(w, y):
    """y is planes x height x width, in units of the noise."""
    x, last, before = y, {}, None
    for k, level in enumerate(LEVELS):
        block = 2**level
        small = x.reshape(len(x), x.shape[1] // block, block, -1, block).sum((2, 4)) / block
        index = np.pad(np.arange(small.size).reshape(small.shape), [(0, 0)] + 2 * [2 * [SIDE // 2 - 1]], "symmetric")
        index = np.lib.stride_tricks.sliding_window_view(index, (len(x), SIDE, SIDE))[0, ::2, ::2]
        index = index.reshape(*index.shape[:2], -1)
        z = small.ravel()[index] @ w["analysis"][k]
        size = 4 * (z / (abs(z) + 1.5))**2
        groups = size @ w["grouping"][k] + w["group_bias"][k]
        rows, columns = groups.shape[:2]
        if level in last:
            wide = np.pad(last[level], ((1, 1), (1, 1), (0, 0)), "edge")
            groups += sum(w["neighbours"][k, 3 * i + j] * wide[i:i + rows, j:j + columns] for i, j in np.ndindex(3, 3))
        if before == level + 1:
            groups += w["across"][k] * last[before].repeat(2, 0).repeat(2, 1)
        if before == level - 1:
            groups += w["across"][k] * last[before].reshape(rows, 2, columns, 2, -1).mean((1, 3))
        last[level], before = np.maximum(groups, 0), level
        t = last[level] @ w["gating"][k] + w["own"][k] * size + w["gate_bias"][k]
        slope = (1 + t / np.hypot(1, t)) / 2 * z.clip(-16, 16)
        push = np.bincount(index.ravel(), (slope @ w["synthesis"][k]).ravel()).reshape(small.shape)
        x = x - w["data"][k] * (x - y) - 4 / FILTERS * push.repeat(block, 1).repeat(block, 2) / block
    return x


def conditioned(w, powers, compression, sparsity):
    """A camera cascade's weights for noise with these powers, as planes x 6 x 6."""
    powers = .005 + powers / powers.mean()
    f = (np.arange(128) + .5) / 256
    hats = np.array([np.interp(f, (EDGES[:-1] + EDGES[1:] - 1) / 64, row) for row in np.eye(6)]) / len(f)
    counts = np.outer(np.diff(EDGES), np.diff(EDGES))
    whole, lagged = hats.sum(1), hats @ np.cos(2 * np.pi * f)
    lean = abs(whole @ powers[0] @ lagged - lagged @ powers[0] @ whole) / (whole @ powers[0] @ whole)
    cues = [np.log(np.average(plane, weights=counts * (RINGS == ring))) / 3 for plane in powers for ring in range(1, 6)]
    cues = np.array([*cues, lean, compression, 2 * sparsity])

    w = {name: array.astype(float) for name, array in w.items()}
    w["group_bias"] += (cues @ w["group_cues"])[:, None]
    w["gate_bias"] += (cues @ w["gate_cues"])[:, None]
    cosines = dct(np.eye(SIDE), norm="ortho", axis=0)
    basis = np.kron(cosines, cosines)
    for k, level in enumerate(LEVELS):
        taps = cosines.repeat(2**level, 1) / 2**(level / 2)
        shares = abs(taps @ np.exp(2j * np.pi * np.outer(np.arange(taps.shape[1]), f)))**2 @ hats.T
        for index, plane in enumerate(powers):
            deviations, own = np.sqrt(shares @ plane @ shares.T).ravel(), np.s_[index * SIDE**2:(index + 1) * SIDE**2]
            w["analysis"][k, own] = basis.T * np.r_[0, 1 / deviations[1:]] @ basis @ w["analysis"][k, own]
            w["synthesis"][k, :, own] = w["synthesis"][k, :, own] @ (basis.T * deviations) @ basis
    return w


white, sigma = weights(1), 2
np.savez_compressed("cascade-version1.npz", version=1, kind="cascade", record="{}", levels=LEVELS, **white)
picture = (rng.standard_normal((24, 40)) * np.linspace(1, 60, 40)).astype(np.float32)
result = sigma * denoise(white, picture[None].astype(float) / sigma)[0]
np.savez_compressed("cascade-example.npz", picture=picture, sigma=sigma, result=result.astype(np.float32))

camera = {name: array.astype(np.float16) for name, array in
          weights(3, group_cues=(18, GROUPS), gate_cues=(18, FILTERS)).items()}
np.savez_compressed("camera-version1.npz", version=1, kind="camera", record="{}", levels=LEVELS, **camera)
picture = (rng.standard_normal((3, 16, 24)) * np.linspace(1, 20, 24)).astype(np.float32)
powers = rng.uniform(.2, 2, (3, 6, 6))
result = sigma * denoise(conditioned(camera, powers, .25, 0), picture.astype(float) / sigma)
np.savez_compressed("camera-example.npz", picture=picture, powers=powers, result=result.astype(np.float32))
