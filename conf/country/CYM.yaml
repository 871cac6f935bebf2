# Written by envyvax.inputs.generate_countries.
code: "CYM"
name: "Cayman Islands"
aliases: ["KY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4000, "5-9": 4000, "10-14": 3000, "15-19": 3000, "20-24": 4000, "25-29": 5000, "30-34": 6000, "35-39": 7000, "40-44": 7000, "45-49": 6000, "50-54": 6000, "55-59": 5000, "60-64": 3000, "65-69": 2000, "70-74": 1000, "75-79": 1000, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
