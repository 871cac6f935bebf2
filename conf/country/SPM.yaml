# Written by envyvax.inputs.generate_countries.
code: "SPM"
name: "Saint Pierre and Miquelon"
aliases: ["PM"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 17, "15-24": 9, "25-64": 57, "65+": 17}
