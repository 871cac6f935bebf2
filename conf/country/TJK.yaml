# Written by envyvax.inputs.generate_countries.
code: "TJK"
name: "Tajikistan"
aliases: ["TJ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1269000, "5-9": 1233000, "10-14": 1049000, "15-19": 897000, "20-24": 852000, "25-29": 833000, "30-34": 807000, "35-39": 641000, "40-44": 487000, "45-49": 412000, "50-54": 366000, "55-59": 325000, "60-64": 255000, "65-69": 153000, "70-74": 84000, "75-79": 39000, "80-84": 31000, "85-89": 13000, "90-94": 4000, "95-99": 1000, "100+": 0}
