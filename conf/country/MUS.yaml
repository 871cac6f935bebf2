# Written by envyvax.inputs.generate_countries.
code: "MUS"
name: "Mauritius"
aliases: ["MU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 66000, "5-9": 69000, "10-14": 80000, "15-19": 94000, "20-24": 95000, "25-29": 101000, "30-34": 93000, "35-39": 92000, "40-44": 102000, "45-49": 88000, "50-54": 86000, "55-59": 93000, "60-64": 79000, "65-69": 63000, "70-74": 44000, "75-79": 25000, "80-84": 15000, "85-89": 8000, "90-94": 3000, "95-99": 1000, "100+": 0}
