# Written by envyvax.inputs.generate_countries.
code: "GLP"
name: "Guadeloupe"
aliases: ["GP"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 22000, "5-9": 25000, "10-14": 26000, "15-19": 29000, "20-24": 29000, "25-29": 24000, "30-34": 16000, "35-39": 15000, "40-44": 19000, "45-49": 26000, "50-54": 29000, "55-59": 31000, "60-64": 27000, "65-69": 23000, "70-74": 19000, "75-79": 14000, "80-84": 10000, "85-89": 6000, "90-94": 3000, "95-99": 1000, "100+": 0}
