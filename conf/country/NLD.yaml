# Written by envyvax.inputs.generate_countries.
code: "NLD"
name: "Netherlands"
aliases: ["NL"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 866000, "5-9": 896000, "10-14": 952000, "15-19": 1022000, "20-24": 1119000, "25-29": 1134000, "30-34": 1132000, "35-39": 1057000, "40-44": 1034000, "45-49": 1105000, "50-54": 1282000, "55-59": 1263000, "60-64": 1147000, "65-69": 1012000, "70-74": 957000, "75-79": 680000, "80-84": 454000, "85-89": 257000, "90-94": 106000, "95-99": 24000, "100+": 2000}
