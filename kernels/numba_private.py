"""All that we use of Numba beyond its documented interface.

Each part is looked for first. Without it, kernels give the same answers, and only compile or run
more slowly.
"""

import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from cliquefold.kernels.locks import locked


def _find(module: str, name: str) -> Any:
    """`import numba` has loaded every module that is asked for."""
    return getattr(sys.modules.get(f"numba.{module}"), name, None)


def _has(owner: Any, *names: str) -> bool:
    return all(hasattr(owner, name) for name in names)


def lean_options() -> dict[str, Any]:
    """No reference counting, and no wrapper for callers in C."""
    wanted = {"_nrt": False, "no_cfunc_wrapper": True}
    known = _find("core.cpu", "CPUTargetOptions")
    return {name: value for name, value in wanted.items() if _has(known, name)}


def quick_pipeline(for_steps: bool) -> dict[str, Any]:
    """Options that compile in about half the time.

    The garbage collector rests meanwhile. And a step is only ever linked into kernels, which
    optimise it there, so it needs neither an optimised form nor machine code of its own.
    """
    compiler, library = _find("core.compiler", "Compiler"), _find("core.codegen", "JITCodeLibrary")
    hooks = "_optimize_final_module", "_finalize_final_module", "_finalize_dynamic_globals"
    if not (
        _has(compiler, "compile_extra")
        and _has(library, *hooks, "_ensure_finalized", "get_pointer_to_function")
        and _has(_find("core.codegen", "JITCPUCodegen"), "set_env")
    ):
        return {}

    class Unloaded:
        def __init__(self, codegen: Any) -> None:
            self.codegen = codegen

        def __getattr__(self, name: str) -> Any:
            return (lambda *_: None) if name == "set_env" else getattr(self.codegen, name)

    class LinkedOnly(library):  # type: ignore[valid-type, misc]
        def _optimize_final_module(self) -> None:
            """Left to the kernel."""

        def _finalize_final_module(self) -> None:
            self._finalize_dynamic_globals()
            self._finalized = True

        def get_pointer_to_function(self, name: str) -> int:
            self._ensure_finalized()
            return 0

    class Quick(compiler):  # type: ignore[valid-type, misc]
        def compile_extra(self, function: Any) -> Any:
            if for_steps:
                codegen = Unloaded(self.state.targetctx.codegen())
                self.state.library = LinkedOnly(codegen, function.__name__)
            collecting = gc.isenabled()
            gc.disable()
            try:
                return super().compile_extra(function)
            finally:
                if collecting:
                    gc.enable()

    return {"pipeline_class": Quick}


def guard_cache(compiled: Any, lock: Path) -> None:
    """Make a kernel's cache safe for many processes, and against damaged files."""
    cache: Any = getattr(compiled, "_cache", None)
    if _has(cache, "save_overload"):
        cache.save_overload = partial(_save_alone, cache.save_overload, lock)
    if _has(cache, "load_overload", "flush"):
        cache.load_overload = partial(_load_or_forget, cache.load_overload, cache.flush)


def _load_or_forget(load: Callable[..., Any], forget: Callable[[], None], *overload: Any) -> Any:
    try:
        return load(*overload)
    except Exception:  # whatever unpickling a damaged file raises
        with suppress(OSError):
            forget()
        return None


def _save_alone(save: Callable[..., None], lock: Path, *overload: Any) -> None:
    """Two processes that save two signatures at once can give both the same file."""
    # Code that cannot be cached still runs.
    with suppress(Exception), locked(lock, timeout=5):
        save(*overload)


def has_started_threads() -> bool:
    """Whether Numba's own thread layer runs, so that asking for its count starts nothing."""
    layer = sys.modules.get("numba.np.ufunc.parallel")
    return layer is not None and getattr(layer, "_is_initialized", True)


def emit_python_call(context: Any, builder: Any, module_name: str, function: str) -> None:
    """Code that calls a Python function, and ends the kernel if that raises.

    Without the means for that, no code: Ctrl-C then waits for the kernel to end.
    """
    needed = "gil_ensure", "gil_release", "import_module", "call_method", "decref", "err_occurred"
    if not (
        _has(_find("core.pythonapi", "PythonAPI"), *needed)
        and _has(context, "get_python_api", "insert_const_string")
        and _has(getattr(context, "call_conv", None), "return_exc")
    ):
        return
    python = context.get_python_api(builder)
    lock = python.gil_ensure()
    module = python.import_module(context.insert_const_string(builder.module, module_name))
    with builder.if_then(builder.icmp_unsigned("!=", module, module.type(None)), likely=True):
        python.decref(python.call_method(module, function))
        python.decref(module)
    error = python.err_occurred()
    python.gil_release(lock)
    with builder.if_then(builder.icmp_unsigned("!=", error, error.type(None)), likely=False):
        context.call_conv.return_exc(builder)
