"""The peer: an MSE curve by scikit-learn's KD-tree, the method that antropy and NeuroKit2 use for long series.

Usage: kdtree.py FILE LENGTH COUNT
FILE holds 64-bit floats. Prints the processor seconds for one curve, averaged over COUNT consecutive
stretches of LENGTH samples, and then the first stretch's curve.
"""
import sys
import time

import numpy as np
from sklearn.neighbors import KDTree


def pairs(x, width, tolerance):
    templates = np.lib.stride_tricks.sliding_window_view(x, width)[:len(x) - 2].copy()
    return KDTree(templates, metric="chebyshev").query_radius(templates, tolerance, count_only=True).sum() - len(templates)


def curve(x):
    coarse = (x[:len(x) - len(x) % scale].reshape(-1, scale).mean(axis=1) for scale in range(1, 21))
    return [np.log(pairs(y, 2, 0.2 * x.std()) / pairs(y, 3, 0.2 * x.std())) for y in coarse]


length, count = int(sys.argv[2]), int(sys.argv[3])
stretches = np.fromfile(sys.argv[1])[:length * count].reshape(count, length)
began = time.process_time()
curves = [curve(stretch) for stretch in stretches]
print((time.process_time() - began) / count, *curves[0])
