# Written by envyvax.inputs.generate_countries.
code: "GUM"
name: "Guam"
aliases: ["GU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 14000, "5-9": 16000, "10-14": 15000, "15-19": 14000, "20-24": 13000, "25-29": 12000, "30-34": 10000, "35-39": 9000, "40-44": 9000, "45-49": 10000, "50-54": 11000, "55-59": 10000, "60-64": 9000, "65-69": 7000, "70-74": 6000, "75-79": 3000, "80-84": 2000, "85-89": 1000, "90-94": 1000, "95-99": 0, "100+": 0}
