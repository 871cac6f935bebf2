# Written by envyvax.inputs.generate_countries.
code: "NIU"
name: "Niue"
aliases: ["NU"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 26, "15-24": 11, "25-64": 48, "65+": 15}
