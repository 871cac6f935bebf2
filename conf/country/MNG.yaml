# Written by envyvax.inputs.generate_countries.
code: "MNG"
name: "Mongolia"
aliases: ["MN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 380000, "5-9": 394000, "10-14": 312000, "15-19": 223000, "20-24": 231000, "25-29": 251000, "30-34": 300000, "35-39": 258000, "40-44": 225000, "45-49": 201000, "50-54": 171000, "55-59": 147000, "60-64": 108000, "65-69": 62000, "70-74": 37000, "75-79": 24000, "80-84": 15000, "85-89": 7000, "90-94": 2000, "95-99": 0, "100+": 0}
