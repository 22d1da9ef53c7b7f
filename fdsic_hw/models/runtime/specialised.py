"""A datapath's loop, compiled once more with one spec's sizes and formats as constants.

Numba's kernel takes them as data. Its LLVM code is inlined here into a caller that knows them, and
LLVM then unrolls the loops and drops the modes that the spec does not use. That takes a few tenths
of a second, where Numba takes seconds, and the arithmetic is the same code.

This leans on Numba's private names. `runner` imports it late, and does without it if it fails.
"""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core.cgutils import make_bytearray
from numba.core.compiler_lock import global_compiler_lock

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import compiled
from fdsic_hw.base.interrupts import interrupts_held
from fdsic_hw.models.runtime.arguments import Arguments

_ENTRY = "fdsic_specialised"
_WORD = ir.IntType(64)
_WORDS = _WORD.as_pointer()


class Specialised:
    """Takes the place of `loop` for any arguments with the constants of `example`."""

    def __init__(self, loop: Any, example: Arguments) -> None:
        with interrupts_held(), global_compiler_lock:
            self._engine = _compile(compiled(loop, example), example)  # it owns the machine code
        pointers = [ctypes.c_void_p] * len(example.arrays)
        address = self._engine.get_function_address(_ENTRY)
        if not address:
            raise LookupError(f"LLVM made no {_ENTRY}")
        self._entry = ctypes.CFUNCTYPE(None, ctypes.c_int64, *pointers)(address)

    def __call__(self, arguments: Arguments) -> None:
        self._entry(len(arguments.outputs), *(array.ctypes.data for array in arguments.arrays))


def _compile(kernel: Any, example: Arguments) -> Any:
    module = binding.parse_assembly(str(_Caller(kernel, example).module))
    module.link_in(kernel.library._get_module_for_linking(), preserve=True)
    for function in module.functions:
        if not function.is_declaration and function.name != _ENTRY:
            function.linkage = "internal"

    _, processor, features = kernel.target_context.codegen().magic_tuple()
    target = binding.Target.from_triple(module.triple)
    machine = target.create_target_machine(processor, features, opt=3, jit=True)
    tuning = binding.create_pipeline_tuning_options(speed_level=3)
    tuning.slp_vectorization = False  # as in Numba; the datapaths choose their own lanes
    passes = binding.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    engine = binding.create_mcjit_compiler(module, machine)
    engine.finalize_object()
    return engine


class _Caller:
    """A function of the number of samples and of `Arguments.arrays`, which calls the kernel."""

    def __init__(self, kernel: Any, example: Arguments) -> None:
        self._context, self._example = kernel.target_context, example
        self.module = self._context.create_module(_ENTRY)
        signature = ir.FunctionType(ir.VoidType(), [_WORD, *[_WORDS] * len(example.arrays)])
        entry = ir.Function(self.module, signature, _ENTRY)
        self._samples, *self._pointers = entry.args
        for pointer in self._pointers:
            pointer.add_attribute("noalias")  # only inputs can overlap, and nothing writes those
        self._builder = builder = ir.IRBuilder(entry.append_basic_block())

        callee, kinds = self._context.declare_function(self.module, kernel.fndesc), kernel.signature
        values = list(map(self._value, kinds.args, example))
        self._context.call_conv.call_function(
            builder, callee, kinds.return_type, kinds.args, values, attrs=("alwaysinline",)
        )
        builder.ret_void()

    def _value(self, kind: Any, value: Any) -> Any:
        if isinstance(value, tuple):
            items = list(map(self._value, kind, value))
            return self._context.make_tuple(self._builder, kind, items)
        if isinstance(value, np.ndarray):
            return self._array(kind, value)
        if isinstance(kind, types.Integer | types.Boolean):
            return self._context.get_value_type(kind)(int(value))
        return self._context.get_constant_null(kind)  # a kind of word: only its type counts

    def _array(self, kind: Any, array: Codes) -> Any:
        cells, *streams = self._example.arrays
        shape: list[Any] = [_WORD(size) for size in array.shape]
        if (place := _place(array, streams)) is not None:
            data, shape[0] = self._pointers[1 + place], self._samples
        elif array is cells or array.base is cells:
            offset = (array.ctypes.data - cells.ctypes.data) // cells.itemsize
            data = self._builder.gep(self._pointers[0], [_WORD(offset)], inbounds=True)
        else:
            name, table = self.module.get_unique_name("table"), make_bytearray(array.tobytes())
            constant = self._context.insert_unique_const(self.module, name, table)
            constant.align = cells.itemsize
            data = self._builder.bitcast(constant, _WORDS)
        made = self._context.make_array(kind)(self._context, self._builder)
        strides = [_WORD(stride) for stride in array.strides]
        self._context.populate_array(
            made, data=data, shape=shape, strides=strides, itemsize=array.itemsize, meminfo=None
        )
        return made._getvalue()


def _place(array: Codes, among: Sequence[Codes]) -> int | None:
    return next((place for place, other in enumerate(among) if other is array), None)
