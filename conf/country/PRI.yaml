# Written by envyvax.inputs.generate_countries.
code: "PRI"
name: "Puerto Rico"
aliases: ["PR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 127000, "5-9": 149000, "10-14": 168000, "15-19": 185000, "20-24": 203000, "25-29": 201000, "30-34": 191000, "35-39": 188000, "40-44": 214000, "45-49": 213000, "50-54": 222000, "55-59": 236000, "60-64": 230000, "65-69": 212000, "70-74": 189000, "75-79": 146000, "80-84": 93000, "85-89": 53000, "90-94": 24000, "95-99": 9000, "100+": 3000}
