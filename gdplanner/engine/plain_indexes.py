"""A step in Numba's compiler by which a variable index never counts from the end of an array.

Allowing for that costs a test at each access, and a fifth of the solver's time. A constant such as
`[-1]` and slices work as ever. With NUMBA_BOUNDSCHECK=1, a negative index is an IndexError.
"""

from typing import Any

from numba.core import ir, types
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.typed_passes import NopythonRewrites


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.Integer):
        return types.uintp
    parts = getattr(index, "types", ())
    if parts and all(isinstance(part, types.Integer) for part in parts):
        return types.UniTuple(types.uintp, len(parts))
    return index


@register_pass(mutates_CFG=False, analysis_only=False)
class _UnsignedIndexes(FunctionPass):
    _name = "gdplanner_unsigned_indexes"

    def __init__(self) -> None:  # which the base leaves abstract
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for step, signature in list(state.calltypes.items()):
            is_read = isinstance(step, ir.Expr) and step.op == "getitem"
            if (is_read or isinstance(step, ir.SetItem)) and signature:
                array, index, *value = signature.args
                if isinstance(array, types.Array):
                    del state.calltypes[step]
                    arguments = array, _unsigned(index), *value
                    state.calltypes[step] = signature.replace(args=arguments)
        return True


class Compiler(CompilerBase):
    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.add_pass_after(_UnsignedIndexes, NopythonRewrites)
        pipeline.finalize()
        return [pipeline]
