# Written by envyvax.inputs.generate_countries.
code: "SHN"
name: "Saint Helena"
aliases: ["SH"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 14, "15-24": 7, "25-64": 52, "65+": 27}
