# Written by envyvax.inputs.generate_countries.
code: "ZMB"
name: "Zambia"
aliases: ["ZM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3073000, "5-9": 2810000, "10-14": 2541000, "15-19": 2156000, "20-24": 1819000, "25-29": 1562000, "30-34": 1346000, "35-39": 1139000, "40-44": 911000, "45-49": 691000, "50-54": 494000, "55-59": 351000, "60-64": 241000, "65-69": 154000, "70-74": 93000, "75-79": 54000, "80-84": 26000, "85-89": 10000, "90-94": 3000, "95-99": 0, "100+": 0}
