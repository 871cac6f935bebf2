"""A sweep, which Hydra calls a multirun: many jobs from one command.

    plan.py        works out every job, and reads all that the jobs will need
    mailbox.py     the folder through which the command and its jobs talk
    launchers.py   has each job run somewhere: here, in a worker, or through slurm.py on a cluster
    job.py         runs one job, from the mailbox alone
    summary.py     the table and the figure of those that finished
    launch.py      all of that, in order

A job *finishes*, or *fails* and says why, or is *lost*: its process ends without a word.
"""
