# Written by envyvax.inputs.generate_countries.
code: "PRT"
name: "Portugal"
aliases: ["PT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 433000, "5-9": 441000, "10-14": 500000, "15-19": 535000, "20-24": 566000, "25-29": 548000, "30-34": 567000, "35-39": 640000, "40-44": 751000, "45-49": 807000, "50-54": 748000, "55-59": 743000, "60-64": 691000, "65-69": 628000, "70-74": 562000, "75-79": 449000, "80-84": 345000, "85-89": 230000, "90-94": 84000, "95-99": 21000, "100+": 2000}
