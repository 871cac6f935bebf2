# Written by envyvax.inputs.generate_countries.
code: "BDI"
name: "Burundi"
aliases: ["BI"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2054000, "5-9": 2009000, "10-14": 1748000, "15-19": 1324000, "20-24": 988000, "25-29": 875000, "30-34": 847000, "35-39": 765000, "40-44": 570000, "45-49": 390000, "50-54": 285000, "55-59": 213000, "60-64": 173000, "65-69": 139000, "70-74": 87000, "75-79": 51000, "80-84": 24000, "85-89": 8000, "90-94": 2000, "95-99": 0, "100+": 0}
