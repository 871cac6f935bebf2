# Written by envyvax.inputs.generate_countries.
code: "IRL"
name: "Ireland"
aliases: ["IE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 305000, "5-9": 332000, "10-14": 356000, "15-19": 326000, "20-24": 315000, "25-29": 289000, "30-34": 312000, "35-39": 369000, "40-44": 400000, "45-49": 365000, "50-54": 323000, "55-59": 293000, "60-64": 263000, "65-69": 229000, "70-74": 194000, "75-79": 147000, "80-84": 88000, "85-89": 52000, "90-94": 22000, "95-99": 7000, "100+": 1000}
