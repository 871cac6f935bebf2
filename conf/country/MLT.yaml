# Written by envyvax.inputs.generate_countries.
code: "MLT"
name: "Malta"
aliases: ["MT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 24000, "5-9": 24000, "10-14": 22000, "15-19": 22000, "20-24": 31000, "25-29": 46000, "30-34": 51000, "35-39": 45000, "40-44": 39000, "45-49": 34000, "50-54": 29000, "55-59": 30000, "60-64": 31000, "65-69": 28000, "70-74": 28000, "75-79": 20000, "80-84": 12000, "85-89": 7000, "90-94": 3000, "95-99": 1000, "100+": 0}
