"""All that rests on numba's internals. `compiling.py` does without it unless `fits_numba`.

Left alone, numba optimises every function and makes machine code of it, and then does both again
inside each caller. Here all that a kernel calls stays LLVM's IR until it is linked into the kernel.
The kernel is then kept by `kernel_cache.py`.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numba
from llvmlite.binding import parse_assembly
from numba.core import types
from numba.core.caching import NullCache
from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
from numba.core.compiler import Compiler, CompileResult
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from namerank.runtime import kernel_cache
from namerank.runtime.fingerprints import fingerprint
from namerank.version import __version__

_INTERNALS = {
    JITCodeLibrary: "_optimize_functions _optimize_final_module _finalize_final_module "
    "_get_module_for_linking has_dynamic_globals",
    JITCPUCodegen: "_library_class _module_pass_manager magic_tuple set_env",
    Compiler: "compile_extra",
    CompileResult: "_find_referenced_environments _reduce _rebuild",
    CPUDispatcher: "get_call_template get_overload fold_argument_types",
    NullCache: "load_overload save_overload",
    type(rtsys): "initialize",
}
_OPTIMISATION = 2  # numba's 3 takes longer, and makes no kernel faster
_WRAPPER = "_ZN7cpython"  # begins the name of the function that Python calls


def fits_numba() -> bool:
    return all(hasattr(kind, name) for kind, names in _INTERNALS.items() for name in names.split())


class CalleeDispatcher(CPUDispatcher):
    """A function as kernels call it."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # One version serves constants, int32 and int64; numba computes in int64 anyway.
        kinds = map(types.unliteral, self.fold_argument_types(args, kws)[1])
        widened = tuple(types.int64 if kind == types.int32 else kind for kind in kinds)
        return super().get_call_template(widened, {})


class KernelDispatcher(CPUDispatcher):
    """A function as Python calls it. Other kernels get a copy without the wrapper."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, targetoptions=options, pipeline_class=_KernelCompiler)
        self._cache = KernelCache(function)

    @cached_property
    def _as_callee(self) -> Any:
        options = self.targetoptions | {"no_cpython_wrapper": True}
        return CalleeDispatcher(self.py_func, targetoptions=options)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        return self._as_callee.get_call_template(args, kws)

    def get_overload(self, sig: Any) -> Any:
        return self._as_callee.get_overload(sig)


class KernelCache(NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        # Taken at import, so that it describes the code that runs, whatever is edited later.
        self._sources = fingerprint(kernel_cache.PACKAGE, function.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        def rebuild(content: bytes) -> Any:
            saved_for, parts = pickle.loads(content)
            if saved_for != signature:
                return None
            # numba would import its whole compiler here, which takes longer than a name does.
            # Even its runtime has to be compiled, and few kernels call that.
            if b"NRT_" in content:
                rtsys.initialize(context)
            return CompileResult._rebuild(context, *parts)

        name = self._file_name(signature, context.codegen())
        is_ours = self._function.__module__.startswith(f"{kernel_cache.PACKAGE.name}.")
        return kernel_cache.load(name, rebuild, is_ours=is_ours)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses that hold only in this process
            name = self._file_name(signature, compiled.codegen)
            kernel_cache.save(name, dumps((signature, compiled._reduce())))

    def _file_name(self, signature: Any, codegen: Any) -> str:
        function, config = self._function, vars(numba.config)
        kernel = function.__module__, function.__qualname__, function.__code__.co_code
        versions = __version__, numba.__version__, sys.implementation.cache_tag
        machine = codegen.magic_tuple(), getattr(sys, "abiflags", ""), config["BOUNDSCHECK"]
        key = repr((kernel, self._sources, str(signature), versions, machine))
        digest = hashlib.sha256(key.encode()).hexdigest()
        return f"{function.__name__.strip('_')[:12]}-{digest[:16]}.nbc"


class _KernelCompiler(Compiler):
    def compile_extra(self, func: Any) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = _KernelLibrary(codegen, func.__qualname__)
        self.state.library.enable_object_caching()
        # This reaches numba's own functions too, such as `max`. Its lock keeps other threads out.
        usual, codegen._library_class = codegen._library_class, _CalleeLibrary
        try:
            compiled = super().compile_extra(func)
        finally:
            codegen._library_class = usual
        for environment in compiled._find_referenced_environments():  # a callee's `print` needs it
            codegen.set_env(environment.env_name, environment)
        return compiled


class _KernelLibrary(JITCodeLibrary):
    """Optimised in one run. numba's earlier runs prepare for pruning reference counts."""

    def _optimize_functions(self, ll_module: Any) -> None:
        pass

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and not function.name.startswith(_WRAPPER):
                function.linkage = "internal"  # so unused arguments and functions can go
        passes = self._codegen._module_pass_manager(opt=_OPTIMISATION)
        manager, *builder = passes if isinstance(passes, tuple) else [passes]  # before numba 0.62
        manager.run(self._final_module, *builder)

    def _get_module_for_linking(self) -> Any:
        """numba saves this, and reads it at every start. Only the wrapper's name is ever needed."""
        names = (function.name for function in self._final_module.functions)
        wrapper = next(name for name in names if name.startswith(_WRAPPER))
        return parse_assembly(f'define void @"{wrapper}"() {{ ret void }}')


class _CalleeLibrary(JITCodeLibrary):
    """Only linked, unless Python can call it, as it can a few of numba's own functions."""

    _has_wrapper = False

    def _optimize_functions(self, ll_module: Any) -> None:
        self._has_wrapper |= any(each.name.startswith(_WRAPPER) for each in ll_module.functions)

    def _optimize_final_module(self) -> None:
        if self._has_wrapper:
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        if self._has_wrapper:
            super()._finalize_final_module()
        self._finalized = True

    @property
    def codegen(self) -> Any:
        return self._codegen if self._has_wrapper else _NoMachineCode


class _NoMachineCode:
    @staticmethod
    def set_env(*_: object) -> None:
        """numba would write an address into the machine code."""
