"""A real Dask cluster of worker processes."""

import os
import signal

import dask
import dask.dataframe as dd
import distributed
import moto.server
import pandas as pd
import psutil
import pytest
import s3fs

import graphspine as gs

pytestmark = [pytest.mark.longer, pytest.mark.filterwarnings("ignore:Worker .* was lost")]

WORKERS = 3


@pytest.fixture(scope="module")
def shared_client():
    settings = {
        "n_workers": WORKERS,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    # Some time after a worker is lost, 15 s by default, Dask gives up for good on a worker of that
    # name if none is connected. That would catch one that a later test is just restarting.
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        distributed.LocalCluster(**settings) as local,
        distributed.Client(local) as client,
    ):
        yield client


@pytest.fixture
def client(shared_client):
    """A client with all its workers, also after a test that has killed one."""
    shared_client.wait_for_workers(WORKERS, timeout=60)
    return shared_client


@pytest.fixture(scope="module")
def edges():
    frame = gs.generate.rmat(14, seed=2).edges.to_pandas()
    return frame.assign(weight=frame["weight"].round(1), year=frame.index % 7)


def test_frame_in_frame_out(client, edges):
    with gs.Cluster.from_dask(client) as cluster:
        pids = [worker.pid for worker in cluster.workers]
        assert {psutil.Process(pid).ppid() for pid in pids} == set(client.run(os.getpid).values())
        frame = dd.from_pandas(edges, npartitions=7)
        frame = frame.map_partitions(
            lambda part: part[part.index > 40_000]
        )  # which leaves an empty partition
        for prune in (gs.pathfinder, gs.minimum_spanning_forest):
            pruned = prune(frame, cluster=cluster)
            assert isinstance(pruned, dd.DataFrame)
            pd.testing.assert_frame_equal(pruned.compute(), prune(edges[edges.index > 40_000]))
        assert gs.metric_backbone(edges, cluster=cluster).equals(gs.metric_backbone(edges))
    assert not any(map(psutil.pid_exists, pids))


@pytest.mark.parametrize("victim", ["frozen", "go", "dask"])
def test_losing_a_worker_during_a_job(client, edges, victim, monkeypatch):
    with gs.Cluster.from_dask(client) as cluster:
        worker, prune = psutil.Process(cluster.workers[0].pid), cluster._prune
        doomed = {"frozen": [], "go": [worker], "dask": [worker.parent(), worker]}[victim]

        def freeze_and_prune(*arguments, **options):
            """With the worker frozen, the job cannot end before its first report of progress."""
            monkeypatch.undo()
            worker.send_signal(signal.SIGSTOP)
            return prune(*arguments, **options)

        def kill_once(fraction):
            while doomed:
                doomed.pop(0).kill()

        monkeypatch.setattr(cluster, "_prune", freeze_and_prune)
        pruned = gs.metric_backbone(
            dd.from_pandas(edges, npartitions=9), cluster=cluster, progress=kill_once
        )
        pd.testing.assert_frame_equal(pruned.compute(), gs.metric_backbone(edges))
        assert cluster.last_run.retries >= 1


def test_frames_that_dask_rewrites(client, edges, tmp_path):
    dd.from_pandas(edges, npartitions=12).to_parquet(tmp_path)
    columns = ["source", "target", "weight"]
    whole = dd.read_parquet(tmp_path, calculate_divisions=True)
    frames = [
        dd.read_parquet(tmp_path, columns=columns),
        whole[whole["year"] > 2][columns],
        whole[columns[:2]].assign(weight=whole["year"] + 1).repartition(npartitions=5),
        client.persist(whole),
    ]
    with gs.Cluster.from_dask(client) as cluster:
        for frame in frames:
            pruned = gs.pathfinder(frame, cluster=cluster)
            pd.testing.assert_frame_equal(pruned.compute(), gs.pathfinder(frame.compute()))


@pytest.mark.parametrize("kind", ["str", "object", "category", "bytes"])
def test_text_ids(client, edges, kind):
    def labels(end):
        text = "node " + edges[end].astype(str)
        return text.str.encode("ascii") if kind == "bytes" else text.astype(kind)

    edges = edges.assign(source=labels("source"), target=labels("target"))
    with (
        gs.Cluster.from_dask(client) as cluster,
        dask.config.set({"dataframe.convert-string": False}),
    ):
        pruned = gs.pathfinder(dd.from_pandas(edges, npartitions=5), cluster=cluster)
        pd.testing.assert_frame_equal(pruned.compute(), gs.pathfinder(edges))


def test_ids_of_mixed_types(client):
    edges = pd.DataFrame({"source": [1, "a"], "target": [2, 3], "weight": [1, 2]})
    with (
        gs.Cluster.from_dask(client) as cluster,
        dask.config.set({"dataframe.convert-string": False}),
    ):
        frame = dd.from_pandas(edges, npartitions=1)
        with pytest.raises(gs.InputError, match="'source' are not of one type"):
            gs.pathfinder(frame, cluster=cluster)


@pytest.fixture
def bucket():
    """The options that lead to an S3 server on loopback, which has an empty bucket "graphs"."""
    server = moto.server.ThreadedMotoServer("127.0.0.1", port=0, verbose=False)
    server.start()
    endpoint = "http://{}:{}".format(*server.get_host_and_port())
    options = {"key": "test", "secret": "test", "endpoint_url": endpoint}
    options["client_kwargs"] = {"region_name": "eu-west-1"}
    try:
        s3fs.S3FileSystem(**options).mkdir("graphs")
        yield options
    finally:
        server.stop()


def test_from_object_storage_and_back(client, edges, bucket):
    edges = edges.astype({"source": str, "target": str})
    dd.from_pandas(edges, npartitions=5).to_parquet("s3://graphs/in", storage_options=bucket)
    with gs.Cluster.from_dask(client) as cluster:
        frame = dd.read_parquet("s3://graphs/in", storage_options=bucket)
        gs.pathfinder(frame, cluster=cluster).to_parquet("s3://graphs/out", storage_options=bucket)
    stored = pd.read_parquet("s3://graphs/out", storage_options=bucket)
    assert stored.to_dict("list") == gs.pathfinder(edges).to_dict("list")


def test_weights_are_found_as_in_pandas(client, edges):
    edges = edges.rename(columns={"weight": "distance"})
    with gs.Cluster.from_dask(client) as cluster:
        pruned = gs.pathfinder(dd.from_pandas(edges, npartitions=3), cluster=cluster)
        pd.testing.assert_frame_equal(pruned.compute(), gs.pathfinder(edges))
        counts = dd.from_pandas(edges.rename(columns={"distance": "count"}), npartitions=3)
        with pytest.warns(gs.GraphspineWarning, match="named 'count', which suggests similarities"):
            gs.pathfinder(counts, cluster=cluster)


def test_a_partition_that_comes_back_in_another_order(client, edges, monkeypatch):
    # Without being persisted, each partition is computed again, as after the loss of a worker.
    monkeypatch.setattr(client, "persist", lambda partitions: partitions)
    frame = dd.from_pandas(edges, npartitions=3).map_partitions(lambda part: part.sample(frac=1))
    with gs.Cluster.from_dask(client) as cluster:
        pruned = gs.pathfinder(frame, cluster=cluster)
    with pytest.raises(gs.ClusterError, match="in another order"):
        pruned.compute()


def test_listing_files_while_a_dask_worker_does_not_answer(client, edges, tmp_path):
    edges.to_parquet(tmp_path / "edges.parquet")

    def refuse(name, dask_worker):
        dask_worker.plugins[name].address = lambda lost: 1 / 0

    with gs.Cluster.from_dask(client, data_root=tmp_path) as cluster:
        silent = min(client.nthreads())
        client.run(refuse, cluster._hosted.name, workers=[silent])
        with pytest.warns(gs.GraphspineWarning, match=f"{silent}', so any files that only they"):
            assert cluster.read_parquet("edges.parquet").count() == len(edges)


@pytest.mark.parametrize(("root", "error"), [("absent", gs.ClusterError), ("\0", ValueError)])
def test_a_failed_start_leaves_nothing_behind(client, tmp_path, root, error):
    def plugins():
        on_workers = client.run(lambda dask_worker: sorted(dask_worker.plugins))
        return on_workers, client.run_on_scheduler(
            lambda dask_scheduler: sorted(dask_scheduler.worker_plugins)
        )

    before = plugins()
    with pytest.raises(error):
        gs.Cluster.from_dask(client, data_root=tmp_path / root)
    assert plugins() == before


def test_closing_without_the_private_members_of_dask(client, monkeypatch):
    class PublicClient:
        def __getattr__(self, name):
            if name.startswith("_"):
                raise AttributeError(name)
            return getattr(client, name)

    with gs.Cluster.from_dask(client) as cluster:
        pids = [worker.pid for worker in cluster.workers]
        monkeypatch.setattr(cluster._hosted, "client", PublicClient())
    assert pids
    assert not any(map(psutil.pid_exists, pids))


def test_tables_outlive_a_restart(client, edges, tmp_path):
    edges.to_parquet(tmp_path / "a.parquet", row_group_size=50_000)
    with gs.Cluster.from_dask(client, data_root=tmp_path) as cluster:
        table = cluster.read_parquet("*.parquet")
        pruned = gs.pathfinder(table)
        edges.to_parquet(tmp_path / "later.parquet")
        client.restart()
        expected = gs.pathfinder(edges).to_dict("list")
        assert pruned.collect().to_pydict() == expected
        assert gs.pathfinder(table).collect().to_pydict() == expected
