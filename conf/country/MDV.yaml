# Written by envyvax.inputs.generate_countries.
code: "MDV"
name: "Maldives"
aliases: ["MV"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 38000, "5-9": 39000, "10-14": 36000, "15-19": 31000, "20-24": 39000, "25-29": 56000, "30-34": 68000, "35-39": 59000, "40-44": 41000, "45-49": 31000, "50-54": 25000, "55-59": 19000, "60-64": 15000, "65-69": 9000, "70-74": 6000, "75-79": 4000, "80-84": 3000, "85-89": 2000, "90-94": 0, "95-99": 0, "100+": 0}
