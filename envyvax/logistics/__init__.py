"""What a real campaign adds to the paper's: products, stock, clinics, regions and whole doses.

    deliveries, a count ─► Stock ─► second doses owed ─► batches ─► (the strategy) ─► appointments

It knows nothing of counselors or strategies. It lies below the epidemic, since outcomes are those
of the doses as booked.
"""
