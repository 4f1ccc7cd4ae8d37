import pytest

from cliquefold.experiments.run.options import Scale
from cliquefold.experiments.spec.cells import batch_by_graph
from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec
from cliquefold.kernels.errors import CliquefoldError

MTX = "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n2 {}\n"


def keys(spec):
    return [cell.key for cell in spec.cells]


def test_delta_multiplies_only_the_methods_that_have_it(spec_of):
    spec = spec_of('methods = ["cpgc", "mubayi-turan"]\ndelta = [0.5, 1]\nn = [8, 16]')
    methods = [cell.method for cell in spec.cells]
    assert (methods.count("cpgc"), methods.count("mubayi-turan")) == (4, 2)


def test_a_methods_own_parameters_and_label_win(spec_of):
    spec = spec_of('delta = 0.5\nmethods = ["fm", {method = "fm", label = "Deep", delta = 1}]')
    assert [(c.label, c.params["delta"]) for c in spec.cells] == [("fm", 0.5), ("Deep", 1.0)]


def test_a_random_method_takes_the_graphs_seed_or_every_seed(spec_of, tmp_path):
    (tmp_path / "g.mtx").write_text(MTX.format(2))
    spec = spec_of('methods = ["rcp", "cpgc"]\nseed = [4, 5]\nn = 8\nfiles = ["g.mtx"]')
    seeds = [(c.source.seed, c.params["seed"]) for c in spec.cells if c.method == "rcp"]
    assert seeds == [(4, 4), (5, 5), (None, 4), (None, 5)]
    assert sum(cell.method == "cpgc" for cell in spec.cells) == 3


def test_sweeps_inherit_keys_and_share_graphs(spec_of):
    spec = spec_of('n = [8, 16]\n[sweeps.a]\nmethods = "fm"\n[sweeps.b]\nmethods = "cpgc"')
    batches = batch_by_graph(spec.cells)
    assert [[cell.sweep for cell in batch] for batch in batches] == [["a", "b"], ["a", "b"]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_spelling_and_encoding_do_not_change_the_cells(spec_of, encoding):
    clean = spec_of('methods = ["cpgc"]\ndelta = 1.0\nworkloads = ["dinitz"]')
    messy = spec_of('Methods = "CPGC"\r\nDELTA = [1, 1.0]\r\nWorkloads = "Dinitz"\r\n', encoding)
    assert keys(messy) == keys(clean)


def test_a_files_cells_follow_its_content(spec_of, tmp_path):
    text = 'methods = "cpgc"\nfiles = [{path = "g.mtx", kind = "bipartite"}]'
    (tmp_path / "g.mtx").write_text(MTX.format(1))
    before = keys(spec_of(text))
    assert keys(spec_of(text + "\ntime_limit = 9")) == before
    (tmp_path / "g.mtx").write_text(MTX.format(2))
    assert keys(spec_of(text)) != before


def test_two_files_of_one_name_are_told_apart(spec_of, tmp_path):
    for column in (1, 2):
        (tmp_path / str(column)).mkdir()
        (tmp_path / str(column) / "g.mtx").write_text(MTX.format(column))
    spec = spec_of('methods = "cpgc"\nfiles = ["1/g.mtx", "2/g.mtx"]')
    assert len({cell.source.name for cell in spec.cells}) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('methods = "cpcg"', "did you mean 'cpgc'"),
        ('methods = "cpgc"\ndetla = 1', "did you mean 'delta'"),
        ('methods = "cpgc"\ndelta = 1.5', "delta"),
        ('methods = "cpgc"\ndelta = nan', "delta"),
        ('methods = "cpgc"\ndelta = "big"', "delta must be a number"),
        ('methods = "cpgc"\ndelta = []', "empty list"),
        ('methods = "cpgc"\np = -0.1', "p must"),
        ('methods = "cpgc"\nseed = -1', "negative"),
        ('methods = "cpgc"\nsamples = 0', "positive"),
        ('methods = "cpgc"\ninput = "bit"', "did you mean 'bits'"),
        ('methods = "cpgc"\nworkloads = "dinic"', "did you mean 'dinitz'"),
        ('methods = "cpgc"\nfiles = "absent.mtx"', "absent.mtx"),
        ('methods = "cpgc"\nfamily = "half-graph"\np = 0.5', "p is a parameter of none"),
        ('methods = "cpgc"\nn = 4\nN = 5', "twice"),
        ('methods = [{method = "cpgc", q = 2}]', "unknown cpgc parameter"),
        ("methods = [{delta = 1}]", "no 'method' key"),
        ('[sweeps.a]\nmethods = "cpgc"\nfamily = []', "sweep 'a': there is no graph"),
        ("sweeps = 3", "must be a table"),
        ("n = 8", "methods is missing"),
        ("n = [", "not valid TOML"),
    ],
)
def test_a_mistake_is_named(spec_of, text, message):
    with pytest.raises(CliquefoldError, match=message):
        spec_of(text)


@pytest.mark.parametrize("scale", Scale)
def test_shipped_specs_take_a_users_graph(scale, tmp_path):
    (tmp_path / "g.mtx").write_text(MTX.format(2))
    spec = load_spec(SHIPPED_SPECS / f"{scale}.toml", {"real": [str(tmp_path / "g.mtx")]})
    assert {cell.sweep for cell in spec.cells if cell.source.name == "g.mtx"} == {"real"}
