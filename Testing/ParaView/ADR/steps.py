"""A time series with planted changes."""

import numpy as np
import sources
from paraview import simple

RANDOM = np.random.default_rng(3)
SHAPE = (12, 14, 16)
TIMES = [0.5 * step for step in range(10)]
AT = sources.positions_of(SHAPE)


def planted(step):
    """At steps 3 and 7 `a` changes its shape, and at step 5 `b` moves."""
    a = RANDOM.random(SHAPE) ** (8 if 3 <= step < 7 else 1)
    return {"a": a, "b": RANDOM.random(SHAPE).astype(np.float32) + 0.5 * (step >= 5)}


STEPS = [planted(step) for step in range(10)]


def series(**settings):
    return simple.CoppiceADRTimeSelect(sources.image(STEPS, TIMES), Bins=32, **settings)


def times_of(proxy):
    proxy.UpdatePipelineInformation()
    return list(np.atleast_1d(proxy.TimestepValues))
