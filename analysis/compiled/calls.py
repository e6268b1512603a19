"""Calls from one compiled function to another.

numba would optimise each callee, make its machine code, and do both again in every caller above it. Here a callee is
only translated, and the outermost kernel is optimised once.
"""

from collections.abc import Callable, Sequence
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

Body = Callable[..., Any]

OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "reassoc", "nsz", "arcp"},  # not "nnan" or "ninf": a non-finite value must stay visible
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": False,  # kernels never allocate, so they need no reference counts
}


def allow_calls(name: Body, body_for: Callable[[Sequence[Any]], Body], inlined: bool) -> None:
    """Let compiled code call `name`, which runs the body that is chosen for the types of its arguments."""
    translated: dict[tuple[Any, ...], Any] = {}

    class Template(AbstractTemplate):
        key = staticmethod(name)

        def generic(self, arguments: Any, _keywords: Any) -> Any:
            if (kinds := tuple(map(types.unliteral, arguments))) not in translated:
                translated[kinds] = _translate(body_for(kinds), kinds, inlined)
            return translated[kinds].signature

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        callee = translated[signature.args]
        context.add_linking_libs([callee.library])
        return context.call_internal(builder, callee.fndesc, signature, arguments)

    infer_global(name, types.Function(Template))
    lower_builtin(name, types.VarArg(types.Any))(call)


def _translate(body: Body, kinds: tuple[Any, ...], inlined: bool) -> Any:
    flags: Any = _Flags()
    target = cpu_target.target_context
    options = OPTIONS | {"nopython": True, "no_cpython_wrapper": True, "forceinline": inlined}
    cpu_target.options.parse_as_flags(flags, options)
    flags.no_compile = True
    library = _Translation(target.codegen(), body.__name__)
    return compiler.compile_extra(cpu_target.typing_context, target, body, kinds, None, flags, {}, library)


class _Flags(compiler.Flags):
    """All alike to numba's tables of overloads, which else spend a sixth of the time on comparing them."""

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Flags)


class _Translation(JITCodeLibrary):
    """LLVM's code for linking, and no more."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
