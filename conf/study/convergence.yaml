# @package _global_
# The paper's Figure S2, as an ordinary sweep.
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      d: 5,10,15,20,30,50,70,100,150,200,500,1000
