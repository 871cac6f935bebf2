"""The largest inputs that a campaign accepts."""

MAX_BATCHES = 100_000
MAX_GROUPS = 500
MAX_COUNSELORS = 5
MAX_GRID = 1_000_000
MAX_PEOPLE = 10**12  # whole doses stay exact in double precision
MAX_PRODUCTS = 20
MAX_REGIONS = 40_000
MAX_INTERVAL = 3650  # days between batches, or between a person's doses
