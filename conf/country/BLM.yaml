# Written by envyvax.inputs.generate_countries.
code: "BLM"
name: "Saint Barthélemy"
aliases: ["BL"]
source: "CIA World Factbook, 2015 estimate"
percent: {"0-14": 17, "15-24": 7, "25-64": 61, "65+": 15}
