# Written by envyvax.inputs.generate_countries.
code: "COM"
name: "Comoros"
aliases: ["KM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 114000, "5-9": 107000, "10-14": 94000, "15-19": 80000, "20-24": 74000, "25-29": 66000, "30-34": 57000, "35-39": 50000, "40-44": 41000, "45-49": 33000, "50-54": 29000, "55-59": 24000, "60-64": 18000, "65-69": 14000, "70-74": 10000, "75-79": 7000, "80-84": 3000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
