"""Numba's compiler, and a cache of machine code that is never stale."""
