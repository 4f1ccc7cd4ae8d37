import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cliquefold.kernels.primitives.sorting import rising_order


@given(st.sampled_from([0, 3, 64, 2**40]).flatmap(lambda most: st.lists(st.integers(0, most))))
def test_rising_order_is_stable(counts):
    order = rising_order(np.array(counts, np.int64))
    assert order.tolist() == sorted(range(len(counts)), key=counts.__getitem__)
