# Written by envyvax.inputs.generate_countries.
code: "KHM"
name: "Cambodia"
aliases: ["KH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1613000, "5-9": 1651000, "10-14": 1597000, "15-19": 1461000, "20-24": 1295000, "25-29": 1386000, "30-34": 1424000, "35-39": 1335000, "40-44": 829000, "45-49": 806000, "50-54": 880000, "55-59": 770000, "60-64": 624000, "65-69": 416000, "70-74": 244000, "75-79": 141000, "80-84": 76000, "85-89": 31000, "90-94": 8000, "95-99": 1000, "100+": 0}
