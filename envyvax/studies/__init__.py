"""Studies: many campaigns, run by one command and recorded as one run.

Each study has a folder here and a file in conf/study/. `study.py` says what a study must do.
The other modules at this level hold what several studies share.
"""
