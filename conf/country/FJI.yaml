# Written by envyvax.inputs.generate_countries.
code: "FJI"
name: "Fiji"
aliases: ["FJ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 90000, "5-9": 90000, "10-14": 87000, "15-19": 80000, "20-24": 74000, "25-29": 75000, "30-34": 72000, "35-39": 70000, "40-44": 63000, "45-49": 49000, "50-54": 45000, "55-59": 42000, "60-64": 35000, "65-69": 24000, "70-74": 14000, "75-79": 9000, "80-84": 4000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
