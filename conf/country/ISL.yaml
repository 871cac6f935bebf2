# Written by envyvax.inputs.generate_countries.
code: "ISL"
name: "Iceland"
aliases: ["IS"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 22000, "5-9": 23000, "10-14": 24000, "15-19": 22000, "20-24": 25000, "25-29": 30000, "30-34": 29000, "35-39": 26000, "40-44": 25000, "45-49": 24000, "50-54": 22000, "55-59": 22000, "60-64": 21000, "65-69": 18000, "70-74": 14000, "75-79": 10000, "80-84": 6000, "85-89": 4000, "90-94": 2000, "95-99": 0, "100+": 0}
