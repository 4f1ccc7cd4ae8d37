import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given

import cliquefold as cf
from cliquefold.kernels.graphs.products.plan import Plan
from tests.strategies import cases, every_form

torch = pytest.importorskip("torch", reason="PyTorch is an extra that CI does not install")


@given(cases(sizes=(1, 2, 5, 21)))
def test_products_and_gradients_are_the_dense_matrix_s(case):
    for loops in (False, True)[: 1 + (case[1].kind != "bipartite")]:
        matrix = torch.tensor(case[0] + loops * np.eye(*case[0].shape))
        rows, cols = matrix.sum(1, True).clamp(1), matrix.sum(0, True).clamp(1)
        scaled = {None: matrix, "mean": matrix / rows, "symmetric": matrix / (rows * cols).sqrt()}
        x = torch.randn(3, matrix.shape[1], dtype=torch.float64).T.requires_grad_()
        for form in every_form(*case):
            for normalise, dense in scaled.items():
                results = cf.as_torch(form, normalise, loops)(x), dense @ x
                assert torch.allclose(*results)
                assert torch.allclose(*(torch.autograd.grad(y.sin().sum(), x)[0] for y in results))


def test_second_gradients_weights_and_no_copy(monkeypatch):
    layer = cf.as_torch(cf.project(cf.gnp(6, 0.6), weights="newman"), "symmetric")
    assert torch.autograd.gradgradcheck(layer, torch.randn(6, dtype=torch.float64).requires_grad_())
    x, seen = torch.ones(6, 8), []
    monkeypatch.setattr(Plan, "times", lambda _, x: seen.append(x.ctypes.data) or x)
    cf.as_torch(cf.gnp(6))(x)
    assert seen == [x.data_ptr()]


def test_other_tensors_are_refused():
    layer = cf.as_torch(cf.gnp(3))
    for x, cause in [
        (torch.ones(3, device="meta"), "CPU only"),
        (torch.ones(4), "3 rows"),
        (torch.ones(3, dtype=torch.int64), "float32"),
    ]:
        with pytest.raises(cf.CliquefoldError, match=cause):
            layer(x)


def test_the_example_reaches_the_same_accuracy_both_ways():
    example = Path(__file__).parents[3] / "examples/train_gcn.py"
    lines = subprocess.check_output([sys.executable, example], text=True).splitlines()
    theirs, ours = (float(line.split("accuracy ")[1][:5]) for line in lines)
    assert theirs == pytest.approx(ours, abs=0.005) and ours > 0.5
