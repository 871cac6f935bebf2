# Written by envyvax.inputs.generate_countries.
code: "MRT"
name: "Mauritania"
aliases: ["MR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 695000, "5-9": 641000, "10-14": 603000, "15-19": 503000, "20-24": 416000, "25-29": 353000, "30-34": 297000, "35-39": 248000, "40-44": 203000, "45-49": 169000, "50-54": 139000, "55-59": 111000, "60-64": 87000, "65-69": 63000, "70-74": 42000, "75-79": 25000, "80-84": 13000, "85-89": 5000, "90-94": 2000, "95-99": 0, "100+": 0}
