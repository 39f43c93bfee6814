"""Prints scipy's fastest time and its value for the square matrix of 64-bit integers in a file."""
import math
import sys
import timeit

import numpy
from scipy.optimize import linear_sum_assignment

cells = numpy.fromfile(sys.argv[1], dtype=numpy.int64)
costs = -cells.reshape(math.isqrt(cells.size), -1).astype(float)
seconds = min(timeit.repeat(lambda: linear_sum_assignment(costs), number=1, repeat=3))
print(seconds, -int(costs[linear_sum_assignment(costs)].sum()))
