"""Shortcuts that take a quarter off compiling, for the run with bounds checks.

The plain run takes none, so it tests the code that users get.
"""

from functools import cache

from numba.core.codegen import CPUCodeLibrary
from numba.core.types import BaseFunction


def install():
    resolve, add = BaseFunction.get_call_type, CPUCodeLibrary.add_ir_module
    remembered = cache(lambda function, context, args: resolve(function, context, args, {}))

    def resolve_operators_once(function, context, args, keywords):
        if keywords or getattr(function.typing_key, "__module__", "") != "_operator":
            return resolve(function, context, args, keywords)
        return remembered(function, context, tuple(args))

    def add_wrappers_unoptimised(library, module):
        if module.name == "wrapper":  # it only unpacks a kernel's arguments
            for function in module.functions:
                if not function.is_declaration:
                    function.attributes.add("noinline")
                    function.attributes.add("optnone")
        add(library, module)

    BaseFunction.get_call_type = resolve_operators_once
    CPUCodeLibrary.add_ir_module = add_wrappers_unoptimised
