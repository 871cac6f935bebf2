# Written by envyvax.inputs.generate_countries.
code: "ERI"
name: "Eritrea"
aliases: ["ER"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 486000, "5-9": 480000, "10-14": 475000, "15-19": 434000, "20-24": 357000, "25-29": 271000, "30-34": 211000, "35-39": 182000, "40-44": 157000, "45-49": 137000, "50-54": 117000, "55-59": 95000, "60-64": 74000, "65-69": 54000, "70-74": 42000, "75-79": 29000, "80-84": 14000, "85-89": 5000, "90-94": 1000, "95-99": 0, "100+": 0}
