# Written by envyvax.inputs.generate_countries.
code: "NOR"
name: "Norway"
aliases: ["NO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 280000, "5-9": 309000, "10-14": 328000, "15-19": 317000, "20-24": 336000, "25-29": 365000, "30-34": 383000, "35-39": 361000, "40-44": 349000, "45-49": 368000, "50-54": 376000, "55-59": 343000, "60-64": 311000, "65-69": 282000, "70-74": 259000, "75-79": 199000, "80-84": 120000, "85-89": 72000, "90-94": 35000, "95-99": 10000, "100+": 1000}
