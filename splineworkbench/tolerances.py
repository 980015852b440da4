"""When two things count as one. A numerical method keeps its own constants beside its code."""

# Millimetres
CONFUSION = 1e-7  # OpenCASCADE takes points this close as one, and makes no shorter edge
SAME_POINT = 1e-6  # what a sketch's solver leaves between points that it has made coincide
GAP = 0.01  # ends this close meet, unless the user says otherwise: finer than any cutter

# Radians
TANGENT = 1e-7  # a smaller turn at a joint is what solving leaves. A larger one is a corner
KINK = 0.01  # a smaller corner is an inexact tangent joint, which nobody means or can round

# Shares of the whole
SAME_PARAMETER = 1e-12  # of a domain: only rounding parts parameters this close
SAME_WEIGHT = 1e-13  # what rounding leaves between weights that were equal
CLOSED = 1e-11  # of a curve's size: what solving leaves between two ends that were meant to meet
