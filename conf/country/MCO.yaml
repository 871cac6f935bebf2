# Written by envyvax.inputs.generate_countries.
code: "MCO"
name: "Monaco"
aliases: ["MC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2000, "5-9": 2000, "10-14": 1000, "15-19": 1000, "20-24": 2000, "25-29": 2000, "30-34": 2000, "35-39": 2000, "40-44": 2000, "45-49": 2000, "50-54": 2000, "55-59": 3000, "60-64": 3000, "65-69": 2000, "70-74": 2000, "75-79": 2000, "80-84": 2000, "85-89": 2000, "90-94": 1000, "95-99": 1000, "100+": 0}
