# Written by envyvax.inputs.generate_countries.
code: "WSM"
name: "Samoa"
aliases: ["WS"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 29000, "5-9": 28000, "10-14": 25000, "15-19": 21000, "20-24": 18000, "25-29": 17000, "30-34": 13000, "35-39": 11000, "40-44": 11000, "45-49": 11000, "50-54": 9000, "55-59": 8000, "60-64": 6000, "65-69": 5000, "70-74": 3000, "75-79": 2000, "80-84": 1000, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
