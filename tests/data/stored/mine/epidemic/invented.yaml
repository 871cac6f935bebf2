R0: 1.4
efficacy: 0.6
vaccine: leaky
latent_days: 1.5
infectious_days: 3
seed_exposed: 0
seed_infectious: 0.001
horizon_days: 40
contacts: KEN
susceptibility: {0-19: 1, 20+: 0.6}
fatality: {0-64: 0.0001, 65+: 0.01}
