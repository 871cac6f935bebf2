"""Users' tables of population, scores, deliveries and contacts, as people really save them."""
