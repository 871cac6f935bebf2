# Written by envyvax.inputs.generate_countries.
code: "MOZ"
name: "Mozambique"
aliases: ["MZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5260000, "5-9": 4666000, "10-14": 4086000, "15-19": 3497000, "20-24": 2999000, "25-29": 2490000, "30-34": 2069000, "35-39": 1653000, "40-44": 1350000, "45-49": 1142000, "50-54": 871000, "55-59": 649000, "60-64": 515000, "65-69": 377000, "70-74": 240000, "75-79": 131000, "80-84": 59000, "85-89": 18000, "90-94": 4000, "95-99": 1000, "100+": 0}
