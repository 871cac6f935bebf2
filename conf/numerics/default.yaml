# @package _global_
d: 100
B: 2000
seed: 0
