"""The built-in studies, through the pipeline's own stages up to the split."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from wristlog.dataset import label_catalog, load_folds
from wristlog.ingest.grids import aggregate_catalog
from wristlog.ingest.stage import ingest
from wristlog.labelling.complete import complete_sets
from wristlog.params.file import section_kind
from wristlog.splitting.split import split_study
from wristlog.studies.fetch import fetch
from wristlog.studies.presets import STUDIES
from wristlog.training.folds import Fold
from wristlog.training.recipe import Recipe


@dataclass(frozen=True)
class Study:
    name: str
    data_dir: Path

    def section(self, name: str, **changes: Any) -> Any:
        """As `wristlog init --study` would write it, with `changes`."""
        return section_kind(name)(**STUDIES[self.name].params.get(name, {}) | changes)

    def folds(self, protocol: str = "fixed_people") -> list[Fold]:
        split_study(
            self.data_dir, self.section("split", protocol=protocol), self.data_dir / "assignments.json"
        )
        return list(load_folds(self.data_dir))

    def recipe(self, model: str, **changes: Any) -> Recipe:
        return Recipe(
            model, self.section(model, **changes), self.section("aggregate"), self.section("voting")
        )


@dataclass(frozen=True)
class Studies:
    work_dir: Path
    sources_dir: Path | None

    def open(self, name: str, **changes: Any) -> Study:
        """`changes` are to the `study` section."""
        study = Study(name, self.work_dir / re.sub(r"\W+", "_", f"{name} {changes}"))
        folder = study.data_dir
        if not (folder / "raw").exists():
            fetch(
                name,
                folder / "raw",
                self.sources_dir / name if self.sources_dir and name != "shoulder" else None,
            )
        ingest(folder, study.section("study", **changes), study.section("reader"))
        aggregate_catalog(folder / "recordings", folder / "aggregated", study.section("aggregate"))
        label_catalog(folder, partial(complete_sets, params=study.section("label")))
        return study
