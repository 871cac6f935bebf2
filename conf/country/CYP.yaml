# Written by envyvax.inputs.generate_countries.
code: "CYP"
name: "Cyprus"
aliases: ["CY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 67000, "5-9": 68000, "10-14": 64000, "15-19": 63000, "20-24": 71000, "25-29": 91000, "30-34": 115000, "35-39": 115000, "40-44": 100000, "45-49": 86000, "50-54": 81000, "55-59": 74000, "60-64": 69000, "65-69": 56000, "70-74": 47000, "75-79": 35000, "80-84": 23000, "85-89": 12000, "90-94": 5000, "95-99": 1000, "100+": 0}
