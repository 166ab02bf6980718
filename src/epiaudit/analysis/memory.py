"""Remembering the results for the last few models, since each analysis builds on others."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, TypeVar

from epiaudit.model.core import Model

T = TypeVar("T")
_MOST_MODELS = 32


def remembered(function: Callable[[Model], T]) -> Callable[[Model], T]:
    """Cache a function of a model by the model's contents. Callers must not change the result."""
    results: dict[Any, T] = {}

    @wraps(function)
    def recall(model: Model) -> T:
        parts = (getattr(model, field.name) for field in fields(model))
        key = tuple(tuple(part.items()) if isinstance(part, dict) else part for part in parts)
        if key not in results:
            if len(results) >= _MOST_MODELS:
                del results[next(iter(results))]
            results[key] = function(model)
        return results[key]

    return recall
