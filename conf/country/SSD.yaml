# Written by envyvax.inputs.generate_countries.
code: "SSD"
name: "South Sudan"
aliases: ["SS"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1486000, "5-9": 1770000, "10-14": 1550000, "15-19": 1308000, "20-24": 868000, "25-29": 573000, "30-34": 501000, "35-39": 543000, "40-44": 534000, "45-49": 471000, "50-54": 365000, "55-59": 272000, "60-64": 200000, "65-69": 137000, "70-74": 88000, "75-79": 52000, "80-84": 22000, "85-89": 6000, "90-94": 1000, "95-99": 0, "100+": 0}
