# Written by envyvax.inputs.generate_countries.
code: "HUN"
name: "Hungary"
aliases: ["HU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 468000, "5-9": 462000, "10-14": 483000, "15-19": 490000, "20-24": 517000, "25-29": 615000, "30-34": 626000, "35-39": 627000, "40-44": 780000, "45-49": 802000, "50-54": 692000, "55-59": 567000, "60-64": 597000, "65-69": 658000, "70-74": 509000, "75-79": 370000, "80-84": 245000, "85-89": 132000, "90-94": 56000, "95-99": 11000, "100+": 1000}
