# Written by envyvax.inputs.generate_countries.
code: "CZE"
name: "Czechia"
aliases: ["CZ", "Czech Republic"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 551000, "5-9": 551000, "10-14": 581000, "15-19": 491000, "20-24": 474000, "25-29": 595000, "30-34": 687000, "35-39": 721000, "40-44": 859000, "45-49": 878000, "50-54": 690000, "55-59": 666000, "60-64": 617000, "65-69": 667000, "70-74": 614000, "75-79": 425000, "80-84": 244000, "85-89": 135000, "90-94": 53000, "95-99": 12000, "100+": 1000}
