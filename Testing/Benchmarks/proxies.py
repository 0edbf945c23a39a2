"""Timing filters in pvbatch, as a script would update them."""

from collections.abc import Callable
from typing import Any

import measure
from paraview import simple

Answer = Callable[[Any], dict[str, Any]]


def time_filter(create: Callable[[], Any], answer: Answer, count: int = 3) -> dict[str, Any]:
    # The proxy's own UpdatePipeline would also scan the output for the Information panel.
    return measure.best_of(
        create,
        lambda proxy: proxy.SMProxy.UpdatePipeline(),
        lambda proxy: answer(proxy.GetClientSideObject().GetOutputDataObject(0)),
        simple.Delete,
        count,
    )
