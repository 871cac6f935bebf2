# Written by envyvax.inputs.generate_countries.
code: "GUY"
name: "Guyana"
aliases: ["GY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 79000, "5-9": 77000, "10-14": 75000, "15-19": 73000, "20-24": 76000, "25-29": 72000, "30-34": 57000, "35-39": 47000, "40-44": 47000, "45-49": 45000, "50-54": 41000, "55-59": 36000, "60-64": 29000, "65-69": 20000, "70-74": 14000, "75-79": 8000, "80-84": 5000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
