# Written by envyvax.inputs.generate_countries.
code: "SYR"
name: "Syrian Arab Republic"
aliases: ["SY", "Syria"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1892000, "5-9": 2256000, "10-14": 2894000, "15-19": 2683000, "20-24": 2203000, "25-29": 1456000, "30-34": 1217000, "35-39": 1269000, "40-44": 1226000, "45-49": 1084000, "50-54": 914000, "55-59": 702000, "60-64": 543000, "65-69": 401000, "70-74": 281000, "75-79": 164000, "80-84": 88000, "85-89": 38000, "90-94": 11000, "95-99": 2000, "100+": 0}
