# Written by envyvax.inputs.generate_countries.
code: "FSM"
name: "Micronesia (Fed. States of)"
aliases: ["FM", "Micronesia"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 11000, "5-9": 11000, "10-14": 12000, "15-19": 12000, "20-24": 12000, "25-29": 10000, "30-34": 8000, "35-39": 6000, "40-44": 6000, "45-49": 5000, "50-54": 5000, "55-59": 5000, "60-64": 4000, "65-69": 3000, "70-74": 2000, "75-79": 1000, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
