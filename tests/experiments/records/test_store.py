import gzip
import json

import pytest

from cliquefold.experiments.records.environment import current_environment
from cliquefold.experiments.records.folder import ARCHIVE, JOURNAL, MANIFEST, read_run
from cliquefold.experiments.records.store import open_store
from cliquefold.experiments.run.options import OldRecords
from cliquefold.experiments.run.runner import pending_cells, run_spec
from cliquefold.kernels.errors import CliquefoldError

HERE = current_environment(threads=1, jobs=1)


class Recorder:
    """An executor that measures nothing, and a progress display that remembers."""

    def __init__(self, status="ok", **changes):
        self.status, self.changes = status, changes
        self.seeds, self.notices = [], []
        self.notice = self.notices.append
        self.start = self.step = self.finish = lambda *_: None

    def environment(self):
        return HERE | self.changes

    def run(self, batches, on_step):
        for batch in batches:
            for cell in batch:
                self.seeds.append(cell.source.seed)
                yield cell.identity() | {"status": self.status}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(spec_of, out):
    def run(seeds, old_records=OldRecords.REFUSE, **behaviour):
        recorder = Recorder(**behaviour)
        spec = spec_of(f'methods = "cpgc"\nseed = {seeds}')
        run_spec(spec, out, recorder, recorder, old_records)
        return recorder

    return run


def stored_seeds(folder):
    return sorted(record["seed"] for record in read_run(folder).current())


def test_only_new_and_failed_cells_run(run, out):
    run([1])
    assert run([1, 2], status="timeout").seeds == [2]
    assert run([1, 2, 3]).seeds == [2, 3]
    assert run([1, 2, 3]).seeds == []
    assert stored_seeds(out) == [1, 2, 3]


def test_cells_that_leave_the_spec_are_hidden_and_come_back(run, out):
    run([1, 2])
    assert "1 stored records are not in this spec" in run([2]).notices[0]
    assert stored_seeds(out) == [2]
    assert run([1, 2]).seeds == []
    assert stored_seeds(out) == [1, 2]


def test_a_cut_off_line_costs_only_its_own_record(run, out):
    run([1, 2])
    (out / JOURNAL).write_bytes(gzip.decompress((out / ARCHIVE).read_bytes())[:-9])
    (out / ARCHIVE).unlink()
    assert run([1, 2]).seeds == [2]
    assert stored_seeds(out) == [1, 2]


def test_a_journal_that_outlives_its_compaction_doubles_nothing(run, out):
    run([1, 2])
    (out / JOURNAL).write_bytes(gzip.decompress((out / ARCHIVE).read_bytes()))
    assert run([1, 2]).seeds == []
    assert stored_seeds(out) == [1, 2]


@pytest.mark.parametrize("change", [{"code": "other"}, {"machine": "other"}, {"threads": 9}])
def test_records_from_elsewhere_are_mixed_only_on_request(run, out, change):
    run([1])
    with pytest.raises(CliquefoldError, match="1 records that differ"):
        run([1, 2], **change)
    kept = run([1, 2], OldRecords.KEEP, **change)
    assert kept.seeds == [2]
    assert "Keeping 1 records" in kept.notices[0]
    assert run([1, 2], OldRecords.REDO, **change).seeds == [1]
    (superseded,) = out.glob("superseded-*")
    assert json.loads(gzip.decompress(superseded.read_bytes()))["seed"] == 1


def test_a_cluster_names_each_records_machine_and_reports_a_mixture(spec_of, run, out):
    class Nodes(Recorder):
        def run(self, batches, on_step):
            for record in super().run(batches, on_step):
                node = self.environment() | {"machine": f"node {record['seed']}"}
                yield record | {"arcs": 1, "environment": node}

    for seeds, n_notices in (([1], 0), ([1, 2], 1)):
        nodes = Nodes(cluster=True)
        run_spec(spec_of(f'methods = "cpgc"\nseed = {seeds}'), out, nodes, nodes)
        assert (nodes.seeds, len(nodes.notices)) == (seeds[-1:], n_notices)
    stored = read_run(out)
    machines = {key: each["machine"] for key, each in stored.manifest["environments"].items()}
    assert [machines[record["environment"]] for record in stored.current()] == ["node 1", "node 2"]
    with pytest.raises(CliquefoldError, match="use of a cluster"):
        run([1, 2])
    with pytest.raises(CliquefoldError, match="in code"):
        run([1, 2], cluster=True, code="other")


def test_a_commit_that_leaves_the_code_alone_resumes(run):
    run([1])
    assert run([1], commit="later").seeds == []


def test_a_second_run_is_locked_out(run, out):
    with open_store(out), pytest.raises(CliquefoldError, match="another run"):
        run([1])
    assert run([1]).seeds == [1]


def test_listing_pending_cells_writes_nothing(spec_of, out):
    spec = spec_of('methods = "cpgc"')
    assert pending_cells(spec, out, HERE, OldRecords.REFUSE) == spec.cells
    assert not out.exists()


def test_someone_elses_table_is_not_overwritten(run, out):
    out.mkdir()
    (out / "records.csv").write_text("mine")
    with pytest.raises(CliquefoldError, match="choose another"):
        run([1])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (MANIFEST, '{"format": 99}', "format 99"),
        (MANIFEST, "[]", "damaged"),
        (ARCHIVE, "text", "damaged"),
        (JOURNAL, "{}\n", "line 1"),
    ],
)
def test_a_damaged_or_newer_folder_is_refused(run, out, name, content, message):
    run([1])
    (out / name).write_text(content)
    with pytest.raises(CliquefoldError, match=message):
        read_run(out)
