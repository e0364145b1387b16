"""Trains and scores models afresh on every fold of a protocol."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from wristlog.evaluation.metrics import Tally, commonest_reps, pool, read_off, tally_by_person
from wristlog.examples import Example, TrainingData
from wristlog.training.alone import run_alone
from wristlog.training.recipe import Recipe

FORMAT_VERSION = 1

Fold = tuple[str, TrainingData, list[Example]]


def run_folds(
    folds: Iterable[Fold], recipes: Sequence[Recipe], mapper: Callable[..., Iterable[Any]] = map
) -> dict[str, dict[str, Any]]:
    """By system: its `metrics` over all folds' test sets together, and those of each of its `folds`."""
    tallies: dict[str, dict[str, Tally]] = {}
    run_fold = partial(run_alone, partial(_run_fold, recipes))
    for fold, by_system in mapper(run_fold, folds) if recipes else ():
        for system, tally in by_system.items():
            tallies.setdefault(system, {})[fold] = tally
    return {
        system: {
            "metrics": read_off(pool(by_fold.values())),
            "folds": {fold: read_off(tally) for fold, tally in by_fold.items()},
        }
        for system, by_fold in tallies.items()
    }


def _run_fold(recipes: Sequence[Recipe], fold: Fold) -> tuple[str, dict[str, Tally]]:
    name, data, test = fold
    tallies = {}
    for recipe in recipes:
        for system_name, system in recipe.train(data).items():
            logs = [system.transcribe(example.grid) for example in test]
            tallies[system_name] = pool(tally_by_person(test, logs, commonest_reps(data.train)).values())
    return name, tallies
