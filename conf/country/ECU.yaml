# Written by envyvax.inputs.generate_countries.
code: "ECU"
name: "Ecuador"
aliases: ["EC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1492000, "5-9": 1556000, "10-14": 1597000, "15-19": 1568000, "20-24": 1584000, "25-29": 1540000, "30-34": 1446000, "35-39": 1305000, "40-44": 1138000, "45-49": 992000, "50-54": 870000, "55-59": 743000, "60-64": 608000, "65-69": 489000, "70-74": 361000, "75-79": 244000, "80-84": 153000, "85-89": 76000, "90-94": 29000, "95-99": 7000, "100+": 1000}
