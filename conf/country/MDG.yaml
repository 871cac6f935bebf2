# Written by envyvax.inputs.generate_countries.
code: "MDG"
name: "Madagascar"
aliases: ["MG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4151000, "5-9": 3745000, "10-14": 3496000, "15-19": 3086000, "20-24": 2764000, "25-29": 2380000, "30-34": 1934000, "35-39": 1586000, "40-44": 1382000, "45-49": 1190000, "50-54": 942000, "55-59": 729000, "60-64": 576000, "65-69": 428000, "70-74": 270000, "75-79": 142000, "80-84": 76000, "85-89": 30000, "90-94": 7000, "95-99": 1000, "100+": 0}
