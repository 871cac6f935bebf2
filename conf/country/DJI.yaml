# Written by envyvax.inputs.generate_countries.
code: "DJI"
name: "Djibouti"
aliases: ["DJ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 116000, "5-9": 112000, "10-14": 112000, "15-19": 114000, "20-24": 103000, "25-29": 94000, "30-34": 85000, "35-39": 75000, "40-44": 69000, "45-49": 61000, "50-54": 49000, "55-59": 37000, "60-64": 28000, "65-69": 20000, "70-74": 15000, "75-79": 9000, "80-84": 4000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
