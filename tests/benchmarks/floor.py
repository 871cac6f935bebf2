"""What any such program must pay: Hydra, the store, an empty run and four blank figures.

With --multirun, its jobs are empty.
"""

import os
import sys
from pathlib import Path

import hydra
from hydra.core.hydra_config import HydraConfig
from omegaconf import OmegaConf


@hydra.main(str(Path(__file__).parents[2] / "conf"), "config", version_base="1.3")
def main(_):
    if "--multirun" in sys.argv:
        return
    import mlflow
    from matplotlib.figure import Figure

    mlflow.set_tracking_uri("sqlite:///floor.db")
    with mlflow.start_run():
        for number in range(4):
            figure = Figure()
            figure.add_subplot()
            figure.savefig(Path(HydraConfig.get().runtime.output_dir, f"{number}.png"))


if __name__ == "__main__":
    os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
    OmegaConf.register_new_resolver("unique_suffix", lambda: "floor")
    main()
