"""Recording runs in MLflow.

store       where runs are recorded: a SQLite file, a database server or a tracking server
entry       what is recorded of one run, as plain values
recorder    the one process of a command that talks to the store
recording   the command's side of it
"""
