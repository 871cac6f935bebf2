# Written by envyvax.inputs.generate_countries.
code: "NRU"
name: "Nauru"
aliases: ["NR"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 39, "15-24": 17, "25-64": 42, "65+": 2}
