# Written by envyvax.inputs.generate_countries.
code: "RWA"
name: "Rwanda"
aliases: ["RW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1889000, "5-9": 1721000, "10-14": 1625000, "15-19": 1495000, "20-24": 1240000, "25-29": 1094000, "30-34": 1009000, "35-39": 902000, "40-44": 652000, "45-49": 463000, "50-54": 363000, "55-59": 316000, "60-64": 270000, "65-69": 188000, "70-74": 112000, "75-79": 64000, "80-84": 37000, "85-89": 16000, "90-94": 5000, "95-99": 1000, "100+": 0}
