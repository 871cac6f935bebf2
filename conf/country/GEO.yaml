# Written by envyvax.inputs.generate_countries.
code: "GEO"
name: "Georgia"
aliases: ["GE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 261000, "5-9": 279000, "10-14": 253000, "15-19": 210000, "20-24": 215000, "25-29": 245000, "30-34": 284000, "35-39": 270000, "40-44": 246000, "45-49": 237000, "50-54": 228000, "55-59": 247000, "60-64": 236000, "65-69": 191000, "70-74": 144000, "75-79": 80000, "80-84": 84000, "85-89": 35000, "90-94": 11000, "95-99": 2000, "100+": 0}
