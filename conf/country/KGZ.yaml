# Written by envyvax.inputs.generate_countries.
code: "KGZ"
name: "Kyrgyzstan"
aliases: ["KG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 805000, "5-9": 787000, "10-14": 658000, "15-19": 527000, "20-24": 516000, "25-29": 572000, "30-34": 562000, "35-39": 445000, "40-44": 336000, "45-49": 304000, "50-54": 262000, "55-59": 254000, "60-64": 214000, "65-69": 136000, "70-74": 78000, "75-79": 24000, "80-84": 31000, "85-89": 12000, "90-94": 4000, "95-99": 1000, "100+": 0}
