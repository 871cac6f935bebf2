# Written by envyvax.inputs.generate_countries.
code: "MTQ"
name: "Martinique"
aliases: ["MQ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 18000, "5-9": 20000, "10-14": 22000, "15-19": 24000, "20-24": 23000, "25-29": 19000, "30-34": 15000, "35-39": 16000, "40-44": 18000, "45-49": 24000, "50-54": 29000, "55-59": 31000, "60-64": 28000, "65-69": 24000, "70-74": 20000, "75-79": 15000, "80-84": 11000, "85-89": 7000, "90-94": 3000, "95-99": 1000, "100+": 0}
