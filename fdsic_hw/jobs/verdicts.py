"""The files in which each job gives its verdict, and the subfolders that it replaces.

A command takes these before it reads its input, and so before it imports its job.
"""

from fdsic_hw.base.writing.verdicts import gives_verdict

_REPORT = "report", ("result.json", "report.html")

as_run = gives_verdict(*_REPORT)
as_signoff = gives_verdict(*_REPORT, ("suite",))
as_verify = gives_verdict(*_REPORT, ("suite", "vectors"))
as_design = gives_verdict("design", ("design.json", "datasheet.html"), ("rtl", "suite"))
as_explore = gives_verdict("explore", ("explore.json", "report.html"))
as_synth = gives_verdict("synth", ("synth.json",))
