"""The matrix product, where a network spends its time.

BLAS would round a row differently beside other rows, and start threads that `--jobs` did not ask
for. Here each sum has one order, so a name's scores are the same in any batch.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from namerank.arrays.dtypes import Float32Array
from namerank.runtime.compiling import kernel

TILE_ROWS, TILE_COLUMNS = 6, 16  # their sums fill the vector registers of most processors


@intrinsic
def _add_tile(_: Any, left: Any, right: Any, into: Any, row: Any, column: Any) -> Any:
    """One tile of `add_product`. It is in LLVM's terms, since numba keeps no array in registers."""

    def build(context: Any, code: Any, signature: Any, arguments: Any) -> None:
        kinds, (first, column) = signature.args[:3], arguments[3:]
        arrays = [
            context.make_array(kind)(context, code, arguments[at]) for at, kind in enumerate(kinds)
        ]
        vector = ir.VectorType(ir.FloatType(), TILE_COLUMNS)
        first_lane = ir.VectorType(ir.IntType(32), TILE_COLUMNS)(None)

        def cell(array: int, *place: Any) -> Any:
            return cgutils.get_item_pointer(context, code, kinds[array], arrays[array], place)

        def stretch(array: int, row: Any) -> Any:
            return code.bitcast(cell(array, row, column), vector.as_pointer())

        # Past the last row that row is taken again, and its sums are stored twice.
        height, terms = cgutils.unpack_tuple(code, arrays[0].shape)
        rows = [code.add(first, first.type(step)) for step in range(TILE_ROWS)]
        last = code.sub(height, height.type(1))
        rows = [code.select(code.icmp_signed("<", row, last), row, last) for row in rows]
        sums = [cgutils.alloca_once_value(code, code.load(stretch(2, r), align=4)) for r in rows]
        with cgutils.for_range(code, terms) as term:
            weights = code.load(stretch(1, term.index), align=4)
            for row, total in zip(rows, sums, strict=True):
                value = code.load(cell(0, row, term.index))
                lanes = code.insert_element(vector(None), value, first.type(0))
                lanes = code.shuffle_vector(lanes, lanes, first_lane)
                product = code.fmul(lanes, weights, flags=["contract"])
                code.store(code.fadd(code.load(total), product, flags=["contract"]), total)
        for row, total in zip(rows, sums, strict=True):
            code.store(code.load(total), stretch(2, row), align=4)

    return types.void(left, right, into, types.intp, types.intp), build


@kernel
def add_product(left: Float32Array, right: Float32Array, into: Float32Array) -> None:
    """The rows of `right` and `into` must be contiguous, and a multiple of TILE_COLUMNS long."""
    for column in range(0, into.shape[1], TILE_COLUMNS):
        for row in range(0, len(into), TILE_ROWS):
            _add_tile(left, right, into, row, column)  # type: ignore[call-arg]
