# Written by envyvax.inputs.generate_countries.
code: "LBN"
name: "Lebanon"
aliases: ["LB"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 445000, "5-9": 555000, "10-14": 545000, "15-19": 493000, "20-24": 441000, "25-29": 368000, "30-34": 344000, "35-39": 353000, "40-44": 333000, "45-49": 316000, "50-54": 327000, "55-59": 292000, "60-64": 244000, "65-69": 188000, "70-74": 147000, "75-79": 95000, "80-84": 62000, "85-89": 32000, "90-94": 11000, "95-99": 2000, "100+": 0}
