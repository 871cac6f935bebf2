"""The SEIR model, and the counselors who score from it."""
