"""Writes the model that the tests read, with NumPy alone: a 2×2 Haar basis without its constant."""
import numpy as np

atoms = np.array([[[1, 1], [-1, -1]], [[1, -1], [1, -1]], [[1, -1], [-1, 1]]]) / 2
np.savez_compressed("goal-version1.npz", version=1, kind="goal", record='{"by": "NumPy"}', atoms=atoms)
