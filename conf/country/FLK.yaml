# Written by envyvax.inputs.generate_countries.
code: "FLK"
name: "Falkland Islands (Malvinas)"
aliases: ["FK", "Falkland Islands"]
source: "Ribeiro de Almeida, Hirata Sanches and Goldman, doi:10.5281/zenodo.8026443"
percent: {"0-14": 18, "15-24": 11, "25-64": 60, "65+": 11}
