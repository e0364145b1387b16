"""`wristlog serve` with one deployment on a quick schedule."""

import signal
from contextlib import contextmanager

import httpx
import psutil
from ruamel.yaml import YAML
from tiny import wait_for
from workspaces import free_port, start


def _ask(port, kind, **query):
    try:
        return httpx.post(f"http://127.0.0.1:{port}/api/{kind}/filter", json=query, trust_env=False).json()
    except httpx.TransportError:
        return []


@contextmanager
def serving(workspace, deployment, every_s):
    """Yields a function that waits for the next scheduled run to end, and returns it."""
    yaml, path = YAML(), workspace / "prefect.yaml"
    content = yaml.load(path)
    for entry in content["deployments"]:
        entry["schedules"] = [{"interval": every_s}] if entry["name"] == deployment else []
    yaml.dump(content, path)
    port, seen = free_port(), set()

    def next_run():
        ended = {"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}}
        query = {"deployments": {"name": {"any_": [deployment]}}, "flow_runs": ended, "sort": "END_TIME_DESC"}
        assert server.poll() is None, server.communicate()[1]
        new = [run for run in _ask(port, "flow_runs", **query) if run["id"] not in seen]
        seen.update(run["id"] for run in new)
        return new

    with start(workspace, "wristlog", "serve", "--port", str(port)) as server:
        try:
            yield lambda: _finished(port, wait_for(next_run, 3)[0])
        finally:
            children = psutil.Process(server.pid).children(recursive=True)
            server.send_signal(signal.SIGINT)
            stderr = server.communicate()[1]
    assert server.returncode == 0 and "Traceback" not in stderr, stderr
    assert not psutil.wait_procs(children, timeout=10)[1]
    print("Ctrl-C: exit 0, and no process is left")


def _finished(port, run):
    assert run["auto_scheduled"] and run["state_type"] == "COMPLETED", run["state"]
    artifacts = _ask(port, "artifacts", artifacts={"flow_run_id": {"any_": [run["id"]]}})
    return f"{run['total_run_time']:.0f} s, artifacts {sorted(artifact['key'] for artifact in artifacts)}"
