# Written by envyvax.inputs.generate_countries.
code: "KAZ"
name: "Kazakhstan"
aliases: ["KZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2009000, "5-9": 1927000, "10-14": 1734000, "15-19": 1299000, "20-24": 1132000, "25-29": 1339000, "30-34": 1573000, "35-39": 1434000, "40-44": 1218000, "45-49": 1119000, "50-54": 1009000, "55-59": 984000, "60-64": 895000, "65-69": 652000, "70-74": 428000, "75-79": 190000, "80-84": 180000, "85-89": 56000, "90-94": 17000, "95-99": 3000, "100+": 0}
