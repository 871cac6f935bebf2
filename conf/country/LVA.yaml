# Written by envyvax.inputs.generate_countries.
code: "LVA"
name: "Latvia"
aliases: ["LV"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 93000, "5-9": 101000, "10-14": 98000, "15-19": 91000, "20-24": 85000, "25-29": 100000, "30-34": 129000, "35-39": 130000, "40-44": 119000, "45-49": 128000, "50-54": 130000, "55-59": 131000, "60-64": 134000, "65-69": 114000, "70-74": 96000, "75-79": 75000, "80-84": 68000, "85-89": 34000, "90-94": 15000, "95-99": 3000, "100+": 0}
