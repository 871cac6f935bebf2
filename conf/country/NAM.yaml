# Written by envyvax.inputs.generate_countries.
code: "NAM"
name: "Namibia"
aliases: ["NA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 333000, "5-9": 312000, "10-14": 271000, "15-19": 238000, "20-24": 234000, "25-29": 231000, "30-34": 199000, "35-39": 150000, "40-44": 129000, "45-49": 110000, "50-54": 93000, "55-59": 73000, "60-64": 55000, "65-69": 41000, "70-74": 28000, "75-79": 17000, "80-84": 9000, "85-89": 4000, "90-94": 2000, "95-99": 0, "100+": 0}
