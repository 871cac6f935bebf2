# Written by envyvax.inputs.generate_countries.
code: "CUW"
name: "Curaçao"
aliases: ["CW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 10000, "5-9": 11000, "10-14": 12000, "15-19": 14000, "20-24": 15000, "25-29": 16000, "30-34": 13000, "35-39": 12000, "40-44": 11000, "45-49": 12000, "50-54": 12000, "55-59": 13000, "60-64": 12000, "65-69": 10000, "70-74": 8000, "75-79": 5000, "80-84": 3000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
