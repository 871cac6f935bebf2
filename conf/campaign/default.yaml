# @package _global_
N: null  # 10000 people, or all of them with population.file or supply.file
V: null  # 1% of N, rounded up
T: 1
uptake: 1
