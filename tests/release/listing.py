"""What the installed cliquefold offers, as JSON, and what a later listing breaks of an earlier.

In a listing a list is a set, except under "positional", where order counts.
"""

import contextlib
import dataclasses
import enum
import inspect
import io
import json
import sys
import tempfile
import typing
from pathlib import Path
from unittest import mock

import numpy as np
import typer

import cliquefold as cf
from cliquefold.cli.main import app, main
from tests.release import internals

# What docs/methods.md promises, beside the arrays. Other attributes are internal.
ATTRIBUTES = (
    *("shape", "kind", "n_arcs", "size", "nbytes", "ratio", "labels", "provenance", "trace"),
    *("degrees", "decompress", "to_bits", "transposed", "validate"),
    *("to_scipy", "from_arcs", "n_hubs", "n_cliques"),
)


def command(*arguments):
    """Run `cliquefold` in this process, and return its standard output."""
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    words = ["cliquefold", *map(str, arguments)]
    with mock.patch.object(sys, "argv", words), contextlib.redirect_stdout(out):
        try:
            main()
        except SystemExit as stop:
            assert not stop.code, f"{' '.join(words)} exits with {stop.code}"
    return out.buffer.getvalue().decode()


def as_json(value):
    return json.loads(json.dumps(value, default=lambda array: array.tolist()))


def small_graph():
    """Joins 0..11 unless their sum is a multiple of 5."""
    rows, cols = np.nonzero(np.add.outer(range(12), range(12)) % 5)
    return cf.Graph.from_arcs(rows, cols, (12, 12), "undirected")


def every_form(graph):
    """`graph` in each representation that its kind allows, by the representation's name."""
    methods = ["bits", "cpgc", "switch", *["clique-cover"] * (graph.kind == "undirected")]
    forms = [graph.fresh(), *(cf.compress(graph, method) for method in methods)]
    return {form.name: form for form in forms}


def _default(value):
    if isinstance(value, enum.Enum):
        value = value.value
    return value.__name__ if isinstance(value, type) else repr(value)


def _defaults(values):
    return {name: _default(value) for name, value in values.items()}


def signature(function):
    every = inspect.signature(function).parameters.values()
    named = [p for p in every if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    positional = [p for p in every if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    return {
        "positional": [p.name for p in positional],
        "keywords": [p.name for p in named],
        "variadic": [p.kind.name for p in every if p not in named + positional],
        "required": [p.name for p in every if p in named + positional and p.default is p.empty],
        "defaults": _defaults({p.name: p.default for p in every if p.default is not p.empty}),
    }


def _names():
    values = {name: getattr(cf, name) for name in cf.__all__}
    return {
        name: "exception"
        if isinstance(value, type) and issubclass(value, Exception)
        else signature(value)
        for name, value in values.items()
    }


def _attributes():
    def describe(value):
        return signature(value) if callable(value) else "value"

    return {
        type(form).__name__: {
            name: describe(getattr(form, name))
            for name in (*ATTRIBUTES, *form.array_names)
            if hasattr(form, name)
        }
        for form in every_form(small_graph()).values()
    }


def _choices(hint):
    if isinstance(hint, enum.EnumType):
        return [member.value for member in hint]
    return [choice for part in typing.get_args(hint) for choice in _choices(part)]


def _commands():
    def describe(each):
        entries, hints = {}, typing.get_type_hints(each.callback)
        for p in each.params:
            entry = {"default": _default(p.default), "repeats": p.multiple or p.nargs == -1}
            entry["takes_value"] = not getattr(p, "is_flag", False)
            entry["choices"] = _choices(hints.get(p.name))
            entries |= dict.fromkeys([*p.opts, *p.secondary_opts], entry)
        return {
            "positional": [p.name for p in each.params if p.param_type_name == "argument"],
            "required": [p.opts[0] for p in each.params if p.required],
            "parameters": entries,
        }

    group = typer.main.get_command(app)
    return {name: describe(each) for name, each in {"cliquefold": group, **group.commands}.items()}


def _spec_keys():
    def fields(kind):
        return _defaults({field.name: field.default for field in dataclasses.fields(kind)})

    return {
        "sweep": sorted(set(internals.sweep_keys())),
        "settings": fields(internals.Settings),
        "file": list(internals.READING_KEYS),
        "cluster": fields(internals.Slurm),
    }


def _keys(value):
    """The keys of a JSON value at every depth; a list has those of all its items."""
    if isinstance(value, list):
        return {k: v for item in value if isinstance(item, dict) for k, v in _keys(item).items()}
    return {k: _keys(v) for k, v in value.items()} if isinstance(value, dict) else {}


def _json_keys():
    extra = {
        name: ["--values", "values.csv"]
        for name in ("weighted-paths", "matvec", "matmat", "rmatvec", "modularity")
    }
    extra |= {name: ["--source", "0"] for name in ("neighbours", "sample-neighbours")}
    extra["shortest-path"] = ["--source", "0", "--target", "1"]
    extra["sample-neighbours"] += ["-k", "2"]
    extra["k-connected"] = ["-k", "2"]
    projecting = ["--kind", "bipartite", "--project", "rows", "--drop-isolated"]
    calls = {
        "generate": ["generate", "gnp", "-n", "12", "-o", "random.mtx"],
        "info of a file": ["info", "random.mtx"],
        "compress": ["compress", "g.cfold", "-m", "cpgc", "-o", "hubs.cfold"],
        "info of a stored graph": ["info", "hubs.cfold"],
        "decompress": ["decompress", "hubs.cfold", "-o", "back.mtx"],
        "compare": ["compare", "g.cfold", "-m", "bits", "-w", "bfs"],
        "datasets": ["datasets"],
        "info of a projection": ["info", "random.mtx", *projecting],
        "compress a projection": ["compress", "random.mtx", *projecting, "--raw"],
        "compress for a goal": ["compress", "g.cfold", "--goal", "product", "-o", "best.cfold"],
        "compare for a goal": ["compare", "g.cfold", "--goal", "search"],
    }
    for name in internals.ALGORITHMS:
        calls[f"solve {name}"] = ["solve", "g.cfold", name, *extra.get(name, [])]
    calls["solve similar"] = ["solve", "random.mtx", "similar", "--kind", "bipartite"]
    found = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        graph = small_graph()
        graph.labels = np.arange(12)
        cf.save(graph, "g.cfold")
        Path("values.csv").write_text("".join(f"{vertex},1\n" for vertex in range(12)))
        for name, arguments in calls.items():
            answer = json.loads(command(*arguments, "--json"))
            found[name] = _keys(answer)
            if name.startswith("solve") and "columns" in answer:
                found[name]["columns"] = {"positional": answer["columns"]}
    return found


SECTIONS = {
    "names": _names,
    "attributes": _attributes,
    "methods": lambda: {
        name: {"defaults": _defaults(method.defaults), "kinds": list(method.kinds)}
        for name, method in internals.METHODS.items()
    },
    "families": lambda: {name: _defaults(f.defaults) for name, f in internals.FAMILIES.items()},
    "workloads": lambda: {name: list(a.kinds) for name, a in internals.ALGORITHMS.items()},
    "choices": lambda: {"goals": list(internals.GOALS), "formats": list(internals.FORMATS)},
    "datasets": lambda: {
        group: {each.name: f"{each.kind} {each.shape} {each.arcs}" for each in members}
        for group, members in internals.GROUPS.items()
    },
    "commands": _commands,
    "spec_keys": _spec_keys,
    "json_keys": _json_keys,
}


def breaches(old, new, *where):
    """A line for each promise of `old` that `new` does not keep. Additions are none."""
    place = " > ".join(where)
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from breaches(value, new[key], *where, key)
            else:
                yield f"{place}: {key} is gone"
    elif isinstance(old, list) and isinstance(new, list):
        if where[-1] == "required":
            yield from (f"{place}: {name} is now required" for name in new if name not in old)
        elif where[-1] != "positional":
            yield from (f"{place}: {name} is gone" for name in old if name not in new)
        elif new[: len(old)] != old:
            yield f"{place}: {old} became {new}"
    elif old != new:
        yield f"{place}: {old} became {new}"
