"""How kernels are compiled, and where their machine code is kept.

numba's own cache notices a change only in a function's own file, and needs a folder that it can write to. This one is
keyed on the source of the kernel's whole package, and can be read from a read-only folder.
"""

import contextlib
import inspect
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, codegen, compiler
from numba.core.compiler_lock import global_compiler_lock

from solver_core.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they do without reference counts, which would cost more than their arithmetic.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_NUMBERS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it with all that it calls."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    if not numba.config.DISABLE_JIT:
        compiled._cache = _Cache(function)
        compiled.compile = _without_loop_vectoriser()(compiled.compile)
    return cast(Function, compiled)


def jit(function: Function) -> Function:
    """Compile a function that only compiled code may call."""
    return _internal(function, forceinline=False)


def inline(function: Function) -> Function:
    """Like `jit`, for a function so small or so hot that passing its arguments would show."""
    return _internal(function, forceinline=True)


def _internal(function: Function, *, forceinline: bool) -> Function:
    """Numbers are widened to their annotations, or each constant and each dtype would get a compile of its own."""
    compiled: Any = numba.njit(
        **_OPTIONS, no_cpython_wrapper=True, forceinline=forceinline, pipeline_class=_FragmentCompiler
    )(function)
    declared = [_NUMBERS.get(parameter.annotation) for parameter in inspect.signature(function).parameters.values()]
    template = compiled.get_call_template
    compiled.get_call_template = lambda given, keywords: template(
        tuple(wide or kind for wide, kind in zip(declared, given, strict=True)), keywords
    )
    return cast(Function, compiled)


@contextlib.contextmanager
def _without_loop_vectoriser() -> Iterator[None]:
    """Kernels loop over a few items at a time, where a vectorised loop's set-up costs more than it saves."""
    with global_compiler_lock:
        setting, numba.config.LOOP_VECTORIZE = numba.config.LOOP_VECTORIZE, False
        try:
            yield
        finally:
            numba.config.LOOP_VECTORIZE = setting


class _Fragment(codegen.JITCodeLibrary):  # type: ignore[misc]
    """Code that is only ever linked into a kernel. Left to itself, numba would optimise and assemble each function
    again with all that it calls, which takes most of a cold compile."""

    def _optimize_functions(self, module: Any) -> None:
        """numba would set up its passes for each declaration too."""
        module.data_layout = self._codegen._data_layout
        super()._optimize_functions(SimpleNamespace(functions=[f for f in module.functions if not f.is_declaration]))

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        """Once finished it has no machine code, and so no address to which numba could write its environment."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else super().codegen


class _FragmentCompiler(compiler.Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, _library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _Fragment(target.codegen(), "fragment"), *rest)


class _Locator(caching._CacheLocator):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], source: str) -> None:
        self._py_file = source
        self._folder = cache_folder(function.__module__.split(".")[1])
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_Locator":
        return cls(function, source)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)


class _CacheImpl(caching.CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """A cache that cannot be read or written costs a compile, and fails nothing."""

    _impl_class = _CacheImpl

    def load_overload(self, signature: Any, context: Any) -> Any:
        with contextlib.suppress(OSError):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(signature, result)


@inline
def wide(value: int) -> int:
    """An entry of an array in 64 bits, as the members of a tuple must be alike. `int` would leave it narrow."""
    return value


# A number in single precision, as lanes hold it.
narrow = cast(Callable[[float], float], np.float32)
