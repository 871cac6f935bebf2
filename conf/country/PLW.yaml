# Written by envyvax.inputs.generate_countries.
code: "PLW"
name: "Palau"
aliases: ["PW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1000, "5-9": 1000, "10-14": 1000, "15-19": 1000, "20-24": 1000, "25-29": 1000, "30-34": 1000, "35-39": 1000, "40-44": 1000, "45-49": 1000, "50-54": 1000, "55-59": 1000, "60-64": 1000, "65-69": 1000, "70-74": 0, "75-79": 0, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
