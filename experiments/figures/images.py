"""Turn a figure into the bytes of its files. The same figure gives the same bytes."""

import io

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from PIL import Image
from scipy.spatial import KDTree

from cliquefold.experiments.figures.numbers import numbers_of

SUFFIXES = ("png", "pdf", "csv")
_PALETTE_SIZE = 256
_EXACT_COLOURS = 96


def render(figure: Figure) -> dict[str, bytes]:
    """The content of the figure's files, by suffix."""
    png, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(png, format="png", pil_kwargs={"compress_level": 0})
    figure.set_layout_engine("none")  # the layout is found; finding it again is slow
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return {"png": _with_palette(Image.open(png)), "pdf": pdf.getvalue(), "csv": numbers_of(figure)}


def _with_palette(image: Image.Image) -> bytes:
    """A third of the size. Pillow's own quantisers shift the flat colours, white included."""
    pixels, packed = pd.factorize(np.asarray(image.convert("RGBA")).view(np.uint32).ravel())
    colours = packed.view(np.uint8).reshape(-1, 4)[:, :3].astype(np.int32)
    palette = _palette(colours, np.bincount(pixels))
    nearest = KDTree(palette).query(colours)[1].astype(np.uint8)
    small = Image.frombytes("P", image.size, nearest[pixels].tobytes())
    small.putpalette(palette.astype(np.uint8).tobytes())
    file = io.BytesIO()
    small.save(file, format="png", dpi=image.info["dpi"])
    return file.getvalue()


def _palette(colours: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The commonest colours, then whichever is farthest from those chosen."""
    chosen = list(np.argsort(-counts, kind="stable")[:_EXACT_COLOURS])
    distance = KDTree(colours[chosen]).query(colours)[0] ** 2
    while len(chosen) < min(_PALETTE_SIZE, len(colours)):
        chosen.append(distance.argmax())
        distance = np.minimum(distance, ((colours - colours[chosen[-1]]) ** 2).sum(axis=1))
    return colours[chosen]
