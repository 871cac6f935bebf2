# Written by envyvax.inputs.generate_countries.
code: "SDN"
name: "Sudan"
aliases: ["SD"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 7084000, "5-9": 6204000, "10-14": 5471000, "15-19": 4608000, "20-24": 4145000, "25-29": 3661000, "30-34": 3234000, "35-39": 2785000, "40-44": 2133000, "45-49": 1555000, "50-54": 1236000, "55-59": 1051000, "60-64": 928000, "65-69": 734000, "70-74": 456000, "75-79": 227000, "80-84": 96000, "85-89": 37000, "90-94": 11000, "95-99": 2000, "100+": 0}
