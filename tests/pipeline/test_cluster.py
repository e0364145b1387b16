import json
import shutil

import pytest
from workspaces import RUN_INBOX, dask_cluster, run, set_params

import wristlog

pytest.importorskip("prefect_dask")


def test_the_inbox_runs_on_a_cluster_that_cannot_import_the_flows(workspace, tmp_path):
    export = shutil.copytree(workspace / "data/raw/p0", workspace / "data/inbox") / "0.csv"
    with dask_cluster(tmp_path / "cluster", workers=1) as client:
        set_params(workspace, cluster={"address": client.scheduler.address})
        done = run(workspace, "python", "-c", RUN_INBOX)
        assert done.returncode == 0, done.stderr
        assert list(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) == [2]
    logged = json.loads((workspace / "data/logs/0.csv.json").read_text())["sets"]
    expected = wristlog.load_model("models/lrcn").transcribe(wristlog.read_export(export)).sets
    assert [(s["exercise"], s["reps"]) for s in logged] == [(s.exercise, s.reps) for s in expected] != []
