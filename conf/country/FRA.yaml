# Written by envyvax.inputs.generate_countries.
code: "FRA"
name: "France"
aliases: ["FR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3408000, "5-9": 3801000, "10-14": 4002000, "15-19": 3909000, "20-24": 3680000, "25-29": 3476000, "30-34": 3829000, "35-39": 4013000, "40-44": 4051000, "45-49": 4232000, "50-54": 4232000, "55-59": 4180000, "60-64": 3957000, "65-69": 3755000, "70-74": 3613000, "75-79": 2342000, "80-84": 1789000, "85-89": 1333000, "90-94": 690000, "95-99": 211000, "100+": 27000}
