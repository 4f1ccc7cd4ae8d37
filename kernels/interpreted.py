"""Kernels as plain Python with Numba's arithmetic, for `NUMBA_DISABLE_JIT=1`.

NumPy's scalars keep a narrow type, make a float of int64 with uint64, and refuse a number that does
not fit. Numba computes in 64 bits, signed unless both sides are unsigned, and wraps around. So each
kernel is compiled to bytecode again, with its operators, casts and stores as calls to this module.
It keeps its file and lines, for debuggers and for coverage.

Variables are not followed: one that Numba widens, as it is assigned two types, keeps each here.
"""

import ast
import copy
import functools
import operator
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np

_WORD, _SIGN = 2**64 - 1, 2**63
_UNSIGNED = {np.dtype(code).type for code in np.typecodes["UnsignedInteger"]}
_BOOLEAN = {bool, np.bool_}
_WHOLE = {int, *_BOOLEAN, *(np.dtype(code).type for code in np.typecodes["AllInteger"])}
_CASTS = {f"np.{kind.__name__}" for kind in _WHOLE - _BOOLEAN}
_OPERATORS = {
    **{"Add": operator.add, "Sub": operator.sub, "Mult": operator.mul, "Pow": operator.pow},
    **{"Div": operator.truediv, "FloorDiv": operator.floordiv, "Mod": operator.mod},
    **{"BitAnd": operator.and_, "BitOr": operator.or_, "BitXor": operator.xor},
    **{"LShift": operator.lshift, "RShift": operator.rshift},
}


def as_step(function: Callable[..., Any]) -> Any:
    """`function` itself, now with Numba's arithmetic."""
    code = function.__code__
    function.__code__ = _rewritten(code.co_filename)[code.co_qualname, code.co_firstlineno]
    function.__globals__["_numba"] = sys.modules[__name__]
    return function


def as_kernel(function: Callable[..., Any]) -> Any:
    """As `as_step`; and like compiled code it warns of nothing, and returns built-in numbers."""
    quiet = np.errstate(all="ignore")(as_step(function))
    return functools.wraps(function)(lambda *args: _built_in(quiet(*args)))


def binary(name: str, left: Any, right: Any) -> Any:
    """A signed result is an `int`, and an unsigned one a `uint64`."""
    apply, ours, theirs = _OPERATORS[name], type(left), type(right)
    if ours not in _WHOLE or theirs not in _WHOLE or name == "Div":
        # As arrays, Python's own numbers have 64 bits, and division by zero raises nothing.
        numbers = np.isscalar(left) and np.isscalar(right)
        return apply(np.asarray(left), np.asarray(right)) if numbers else apply(left, right)
    if ours in _BOOLEAN and theirs in _BOOLEAN and name.startswith("Bit"):
        return apply(left, right)
    value = apply(int(left), int(right))
    if ours in _UNSIGNED and (theirs in _UNSIGNED or name.endswith("Shift")):
        return np.uint64(value & _WORD)
    return (value + _SIGN & _WORD) - _SIGN


def unary(name: str, value: Any) -> Any:
    if name == "Invert":
        return not value if type(value) in _BOOLEAN else ~value
    return binary("Sub", type(value)(0), value) if type(value) in _WHOLE else -value


def cast(kind: Any, value: Any) -> Any:
    return kind(np.uint64(int(value) & _WORD))


class Cells:
    """An array that cuts what is stored in it down to its own type."""

    def __init__(self, array: Any) -> None:
        self.array = array

    def __setitem__(self, index: Any, value: Any) -> None:
        try:
            self.array[index] = value
        except OverflowError:
            self.array[index] = cast(self.array.dtype.type, value)


def _built_in(result: Any) -> Any:
    if type(result) is tuple:
        return tuple(map(_built_in, result))
    return result.item() if isinstance(result, np.generic) else result


@functools.cache
def _rewritten(file: str) -> dict[tuple[str, int], CodeType]:
    """The functions of a file, by name and first line."""
    tree = _Rewriter().visit(ast.parse(Path(file).read_bytes()))
    module = compile(ast.fix_missing_locations(tree), file, "exec")
    return {(code.co_qualname, code.co_firstlineno): code for code in _nested(module)}


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _call(name: str, place: ast.AST, *args: ast.expr) -> ast.expr:
    function = ast.Attribute(ast.Name("_numba", ast.Load()), name, ast.Load())
    return ast.copy_location(ast.Call(function, list(args), []), place)


class _Rewriter(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        match self.generic_visit(_as_assignment(node) if isinstance(node, ast.AugAssign) else node):
            case ast.BinOp(left, op, right):
                return _call("binary", node, ast.Constant(type(op).__name__), left, right)
            case ast.UnaryOp(ast.USub() | ast.Invert() as op, value):
                return _call("unary", node, ast.Constant(type(op).__name__), value)
            case ast.Call(kind, [value]) if ast.unparse(kind) in _CASTS:
                return _call("cast", node, kind, value)
            case ast.Subscript(array, index, ast.Store()):
                return ast.Subscript(_call("Cells", node, array), index, ast.Store())
            case other:
                return other


def _as_assignment(node: ast.AugAssign) -> ast.Assign:
    """`a[i] += b` as `a[_index] = a[_index := i] + b`, so that `i` is still computed once."""
    target, source = node.target, copy.deepcopy(node.target)
    source.ctx = ast.Load()
    if isinstance(target, ast.Subscript) and isinstance(source, ast.Subscript):
        source.slice = ast.NamedExpr(ast.Name("_index", ast.Store()), source.slice)
        target.slice = ast.Name("_index", ast.Load())
    value = ast.copy_location(ast.BinOp(source, node.op, node.value), node)
    return ast.copy_location(ast.Assign([target], value), node)
