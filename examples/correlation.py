"""How often the queens of two neighbouring rows stand d columns apart, in a random solution.

    npm run -s queens -- sample 64 --count 2000 --out boards.npy
    python3 examples/correlation.py boards.npy
"""
import sys

import numpy as np

boards = np.load(sys.argv[1], mmap_mode="r")  # By board, by queen, and then row and column.
columns = boards[:, :, 1]  # The queens come in the order of their rows.
apart = np.abs(np.diff(columns, axis=1))

for d in range(5):
    shares = (apart == d).mean(axis=1)
    # The boards are independent, so the error needs no bins.
    print(f"d = {d}: {shares.mean():.5f} +- {shares.std(ddof=1) / np.sqrt(len(shares)):.5f}")
