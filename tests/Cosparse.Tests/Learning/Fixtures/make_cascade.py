"""Writes a cascade with random weights, and what it makes of a picture, with NumPy alone."""
import numpy as np

LEVELS, SIDE, FILTERS, GROUPS = [0, 1, 2, 1, 0, 2, 0], 4, 16, 32
rng = np.random.default_rng(0)
shapes = dict(analysis=(SIDE**2, FILTERS), grouping=(FILTERS, GROUPS), gating=(GROUPS, FILTERS),
              synthesis=(FILTERS, SIDE**2), neighbours=(9, GROUPS), across=(1, GROUPS), group_bias=(1, GROUPS),
              own=(1, FILTERS), gate_bias=(1, FILTERS), data=(1, 1))
w = {name: rng.integers(-3, 4, (len(LEVELS), *shape)).astype(np.float32) / 16 for name, shape in shapes.items()}
np.savez_compressed("cascade-version1.npz", version=1, kind="cascade", record="{}", levels=LEVELS, **w)

sigma = 2
picture = (rng.standard_normal((24, 40)) * np.linspace(1, 60, 40)).astype(np.float32)
x = y = picture.astype(float) / sigma
last, before = {}, None
for k, level in enumerate(LEVELS):
    block = 2**level
    small = x.reshape(len(x) // block, block, -1, block).sum((1, 3)) / block
    index = np.pad(np.arange(small.size).reshape(small.shape), (SIDE - 2) // 2, "symmetric")
    index = np.lib.stride_tricks.sliding_window_view(index, (SIDE, SIDE))[::2, ::2]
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
    x = x - w["data"][k] * (x - y) - 4 / FILTERS * push.repeat(block, 0).repeat(block, 1) / block
np.savez_compressed("cascade-example.npz", picture=picture, sigma=sigma, result=(sigma * x).astype(np.float32))
