# Written by envyvax.inputs.generate_countries.
code: "PYF"
name: "French Polynesia"
aliases: ["PF"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 20000, "5-9": 22000, "10-14": 24000, "15-19": 23000, "20-24": 22000, "25-29": 22000, "30-34": 24000, "35-39": 24000, "40-44": 20000, "45-49": 20000, "50-54": 20000, "55-59": 19000, "60-64": 15000, "65-69": 11000, "70-74": 8000, "75-79": 6000, "80-84": 3000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
