# Written by envyvax.inputs.generate_countries.
code: "THA"
name: "Thailand"
aliases: ["TH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3379000, "5-9": 3861000, "10-14": 4073000, "15-19": 4146000, "20-24": 4729000, "25-29": 5065000, "30-34": 5053000, "35-39": 5209000, "40-44": 5124000, "45-49": 5095000, "50-54": 5414000, "55-59": 5290000, "60-64": 4773000, "65-69": 3685000, "70-74": 2658000, "75-79": 1677000, "80-84": 1212000, "85-89": 708000, "90-94": 321000, "95-99": 100000, "100+": 29000}
