# Written by envyvax.inputs.generate_countries.
code: "TKL"
name: "Tokelau"
aliases: ["TK"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 29, "15-24": 17, "25-64": 45, "65+": 9}
