# Written by envyvax.inputs.generate_countries.
code: "MSR"
name: "Montserrat"
aliases: ["MS"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 13, "15-24": 15, "25-64": 55, "65+": 17}
