"""Many independent evaluations: on every local core or on a Dask cluster, and never twice.

A job is a module with `prepare(context)`, which returns a function from a task to its result.
Contexts, tasks and results are JSON, so where an evaluation ran cannot change its answer.
"""
