# Written by envyvax.inputs.generate_countries.
code: "GUF"
name: "French Guiana"
aliases: ["GF"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 36000, "5-9": 31000, "10-14": 29000, "15-19": 28000, "20-24": 26000, "25-29": 20000, "30-34": 18000, "35-39": 18000, "40-44": 18000, "45-49": 17000, "50-54": 15000, "55-59": 12000, "60-64": 10000, "65-69": 7000, "70-74": 5000, "75-79": 3000, "80-84": 1000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
