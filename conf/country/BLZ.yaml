# Written by envyvax.inputs.generate_countries.
code: "BLZ"
name: "Belize"
aliases: ["BZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 37000, "5-9": 38000, "10-14": 37000, "15-19": 39000, "20-24": 39000, "25-29": 37000, "30-34": 34000, "35-39": 29000, "40-44": 24000, "45-49": 21000, "50-54": 18000, "55-59": 15000, "60-64": 11000, "65-69": 8000, "70-74": 5000, "75-79": 3000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
