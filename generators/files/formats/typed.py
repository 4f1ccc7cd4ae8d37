"""Files whose cells have types: Parquet, Feather, workbooks and HIF. And folders of parts."""

import io
import json
import warnings
from collections import Counter
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from cliquefold.generators.files.arcs import Arcs, Request, naming, require_package
from cliquefold.generators.files.containers import Payload, is_workbook, unpack
from cliquefold.generators.files.edge_lists.decide import count_leading_rows, count_titles
from cliquefold.generators.files.formats.frames import frame_arcs, group_arcs, sampled_rows
from cliquefold.generators.files.text import Text, decode, read_bytes
from cliquefold.kernels.errors import CliquefoldError, FormatError, ParameterError
from cliquefold.kernels.memory import require_memory

_MAGIC = {b"PAR1": "parquet", b"ARROW1": "feather", b"FEA1": "feather"}
TYPED_FORMATS = ("parquet", "feather", "xlsx")
_BYTES_FOR_A_CELL = 40


def typed_format(data: bytes) -> str | None:
    opens = (
        name for magic, name in _MAGIC.items() if data.startswith(magic) and b"\0" in data[:4096]
    )
    return next(opens, "xlsx" if is_workbook(data) else None)


def read_typed(payloads: list[Payload], format: str, request: Request) -> Arcs:
    """One file, or the parts of one table."""
    import pandas as pd

    name = payloads[0].name if len(payloads) == 1 else str(Path(payloads[0].name).parent)
    with naming(name):
        frames = [_frame(payload, format, request) for payload in payloads]
        if any(list(frame.columns) != list(frames[0].columns) for frame in frames):
            raise FormatError("the parts have different columns")
        if any(not frame.dtypes.equals(frames[0].dtypes) for frame in frames):
            frames = [frame.astype(object) for frame in frames]  # a common type could be float
        whole = pd.concat(frames, ignore_index=True) if len(frames) > 1 else frames[0]
        for key in _partitions(payloads[0]):
            texts = [_partitions(payload).get(key, "") for payload in payloads]
            plain = all(text.isdecimal() and str(int(text)) == text for text in texts)
            whole[key] = (
                pd.Series(list(map(int, texts)) if plain else texts)
                .repeat(list(map(len, frames)))
                .to_numpy()
            )
        return frame_arcs(whole, request)


def _partitions(part: Payload) -> dict[str, str]:
    """The columns that Hive and Spark keep in folders' names."""
    pairs = (folder.partition("=") for folder in part.folders)
    return {key: unquote(value) for key, equals, value in pairs if equals}


def _frame(payload: Payload, format: str, request: Request) -> Any:
    import pandas as pd

    require_package(
        *(("openpyxl", "excel") if format == "xlsx" else ("pyarrow", "parquet")), f"a {format} file"
    )
    source = io.BytesIO(payload.data)
    require_memory(_BYTES_FOR_A_CELL * len(payload.data), f"reading {payload.name}")
    try:
        if format == "xlsx":
            with warnings.catch_warnings(), pd.ExcelFile(source, "openpyxl") as book:
                warnings.simplefilter("ignore")  # about styles and other parts that hold no cells
                return _sheet(book, request)
        from pyarrow import feather, parquet

        if format == "feather":
            return feather.read_table(source).to_pandas(integer_object_nulls=True)
        facts = (file := parquet.ParquetFile(source)).metadata
        require_memory(
            _BYTES_FOR_A_CELL * facts.num_rows * facts.num_columns, f"reading {payload.name}"
        )
        return file.read().to_pandas(integer_object_nulls=True)
    except (CliquefoldError, MemoryError):
        raise
    except Exception as error:  # the engines raise many types
        raise FormatError(f"not valid {format}; is it damaged or cut short? ({error})") from None


def _sheet(book: Any, request: Request) -> Any:
    """The first sheet with cells, or the one that `member` names, below its titles and header."""
    if request.sheet not in (None, *book.sheet_names):
        raise ParameterError(f"no sheet {request.sheet!r}; there are {', '.join(book.sheet_names)}")
    for name in [request.sheet] if request.sheet else book.sheet_names:
        cells = book.parse(name, header=None, dtype=object, keep_default_na=False, na_values=[""])
        if len(cells := cells.dropna(how="all").dropna(how="all", axis=1)):
            break
    else:
        raise FormatError("the workbook is empty")
    if len(book.sheet_names) > 1 and not request.sheet:
        request.guess(f"read the sheet {name!r} of {len(book.sheet_names)} (member= picks another)")
    cells = cells.map(lambda cell: cell.strip() if isinstance(cell, str) else cell)
    cells.index += 1  # as the sheet counts
    rows = [row for row in sampled_rows(cells) if any(row)]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    if request.header is None:
        skipped = count_leading_rows(rows, width, request)
    else:
        skipped = (
            count_titles(rows, width) + 1
            if request.header is True
            else int((cells.index <= request.header).sum())
        )
    headed = 0 < skipped <= len(rows) and sum(map(bool, rows[skipped - 1])) > 1
    return cells.iloc[skipped:].set_axis(rows[skipped - 1] if headed else range(width), axis=1)


def parts_of(folder: Path, max_bytes: int | None) -> list[Payload]:
    """The files in which Spark, Dask or Arrow wrote one table; none if it is another folder."""
    inner = sorted(
        path.relative_to(folder) for pattern in ("*", "*=*/**/*") for path in folder.glob(pattern)
    )
    files = [
        path
        for path in inner
        if (folder / path).is_file() and not any(p[0] in "._" for p in path.parts)
    ]
    if not all(
        path.name.startswith("part") or path.suffix in (".parquet", ".pq") for path in files
    ):
        return []
    parts = [
        unpack(str(folder / path), read_bytes(folder / path), None, max_bytes, []) for path in files
    ]
    for part, path in zip(parts, files, strict=True):
        part.folders = path.parts[:-1]
    return [part for part in parts if part.data]


def joined_text(parts: list[Payload], encoding: str | None, request: Request) -> Text:
    """A header that each part repeats is kept once."""
    if any(part.folders for part in parts):
        raise FormatError(
            f"{parts[0].name}: only Parquet parts may be in folders such as key=value"
        )
    first, *others = (
        decode(part.data, part.name, encoding, request.notes).content for part in parts
    )
    header = first.partition("\n")[0] + "\n"
    texts = (first, *(f"{text}\n".removeprefix(header) for text in others))
    return Text(
        str(Path(parts[0].name).parent), "\n".join(text.rstrip("\n") for text in texts) + "\n"
    )


def read_hif(text: Text, request: Request) -> Arcs:
    """The hypergraph interchange format of XGI and HyperNetX: a row for each hyperedge."""
    if request.kind not in (None, "bipartite"):
        raise ParameterError(f"{text.name}: a file of groups is bipartite, not {request.kind}")
    require_memory(20 * len(text.content), f"reading {text.name}")
    try:
        found = json.loads(text.content)
        groups: dict[Any, list[Any]] = {each["edge"]: [] for each in found.get("edges", ())}
        for each in found["incidences"]:
            groups.setdefault(each["edge"], []).append(each["node"])
        others = [each["node"] for each in found.get("nodes", ())]
    except json.JSONDecodeError as error:
        raise text.error(error.lineno, f"not valid JSON: {error.msg}") from None
    except (KeyError, TypeError, AttributeError, RecursionError, ValueError) as error:
        raise text.error(
            None, f"not valid HIF, whose incidences each have an edge and a node ({error})"
        ) from None
    if found.get("network-type") == "directed" or any(
        "weight" in each for each in found["incidences"]
    ):
        request.notes.append("weights and directions ignored")
    with naming(text.name):
        return group_arcs(list(groups), list(groups.values()), others)
