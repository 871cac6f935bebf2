# Ten-year bands, because balance needs more groups than counselors.
caveat: The scores of three_guidelines are illustrative, and come from no study.
scores:
  transmission: {0-9: 8, 10-19: 15, 20-29: 16, 30-39: 11, 40-49: 8, 50-59: 5, 60-69: 3, 70-79: 2, 80+: 1}
  severity: {0-9: 1, 10-19: 1, 20-29: 2, 30-39: 3, 40-49: 5, 50-59: 8, 60-69: 13, 70-79: 19, 80+: 26}
  workforce: {0-9: 1, 10-19: 3, 20-29: 12, 30-39: 16, 40-49: 16, 50-59: 13, 60-69: 6, 70-79: 2, 80+: 1}
