from cliquefold.experiments.run import executor
from cliquefold.experiments.run.rehearsal import rehearsals
from cliquefold.experiments.spec.cells import batch_by_graph
from cliquefold.experiments.steps import Step

SWEEP = 'methods = ["cpgc", "bits"]\np = 0.9\npeers = false\nworkloads = ["bfs", "matching"]\n'


def test_each_method_and_workload_is_rehearsed_on_tiny_graphs_whatever_the_grid(spec_of):
    batches = rehearsals(spec_of(SWEEP + "n = [512, 4096]\ndelta = [0.5, 1]\nseed = [1, 2]").cells)
    assert [{(cell.method, cell.workload) for cell in batch} for batch in batches] == [
        {("cpgc", None)},
        {("bits", None)},
        {("cpgc", "bfs"), ("bits", "bfs")},
        {("cpgc", "matching"), ("bits", "matching")},
    ]
    assert list(map(len, batches)) == [2, 2, 4, 4]
    assert max(cell.source.extent[0] for batch in batches for cell in batch) < 100


def test_rehearsals_end_before_any_timing_and_leave_no_record(spec_of, monkeypatch, tmp_path):
    monkeypatch.setattr(executor, "cache_root", lambda: tmp_path)
    monkeypatch.setattr(executor, "_LEAST_REHEARSED", 4)
    monkeypatch.setattr(executor, "thread_count", lambda: 2)
    monkeypatch.setattr(executor, "available_memory", lambda: 4 << 30)
    cells, steps = spec_of(SWEEP + "n = 32\ndelta = 1").cells, []
    run = executor.LocalExecutor().run(batch_by_graph(cells), lambda *step: steps.append(step))
    assert [(r["cell"], r["status"]) for r in run] == [(cell.key, "ok") for cell in cells]
    first_real = next(i for i, (cell, _) in enumerate(steps) if cell in cells)
    assert {step for _, step in steps[:first_real]} == {Step.WARM_UP}
    assert all(cell in cells for cell, _ in steps[first_real:])
    steps.clear()
    list(executor.LocalExecutor().run(batch_by_graph(cells), lambda *step: steps.append(step)))
    assert all(cell in cells for cell, _ in steps), "a warm cache needs no rehearsal"
