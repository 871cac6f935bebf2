# Written by envyvax.inputs.generate_countries.
code: "PAK"
name: "Pakistan"
aliases: ["PK"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 29604000, "5-9": 28810000, "10-14": 27066000, "15-19": 24780000, "20-24": 22005000, "25-29": 18968000, "30-34": 16344000, "35-39": 13514000, "40-44": 10863000, "45-49": 9129000, "50-54": 7883000, "55-59": 6963000, "60-64": 5704000, "65-69": 4091000, "70-74": 2719000, "75-79": 1764000, "80-84": 847000, "85-89": 286000, "90-94": 57000, "95-99": 4000, "100+": 0}
