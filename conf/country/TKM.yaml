# Written by envyvax.inputs.generate_countries.
code: "TKM"
name: "Turkmenistan"
aliases: ["TM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 688000, "5-9": 703000, "10-14": 589000, "15-19": 495000, "20-24": 500000, "25-29": 548000, "30-34": 551000, "35-39": 460000, "40-44": 372000, "45-49": 328000, "50-54": 296000, "55-59": 273000, "60-64": 228000, "65-69": 148000, "70-74": 84000, "75-79": 37000, "80-84": 29000, "85-89": 11000, "90-94": 3000, "95-99": 0, "100+": 0}
