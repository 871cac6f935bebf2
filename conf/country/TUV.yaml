# Written by envyvax.inputs.generate_countries.
code: "TUV"
name: "Tuvalu"
aliases: ["TV"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 32, "15-24": 17, "25-64": 45, "65+": 6}
