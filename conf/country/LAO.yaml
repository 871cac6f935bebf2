# Written by envyvax.inputs.generate_countries.
code: "LAO"
name: "Lao People's Democratic Republic"
aliases: ["LA", "Laos"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 790000, "5-9": 764000, "10-14": 749000, "15-19": 723000, "20-24": 717000, "25-29": 672000, "30-34": 620000, "35-39": 529000, "40-44": 430000, "45-49": 357000, "50-54": 300000, "55-59": 253000, "60-64": 197000, "65-69": 138000, "70-74": 88000, "75-79": 53000, "80-84": 28000, "85-89": 12000, "90-94": 4000, "95-99": 1000, "100+": 0}
