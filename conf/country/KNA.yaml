# Written by envyvax.inputs.generate_countries.
code: "KNA"
name: "Saint Kitts and Nevis"
aliases: ["KN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3000, "5-9": 3000, "10-14": 3000, "15-19": 3000, "20-24": 4000, "25-29": 4000, "30-34": 4000, "35-39": 4000, "40-44": 3000, "45-49": 3000, "50-54": 3000, "55-59": 3000, "60-64": 3000, "65-69": 2000, "70-74": 1000, "75-79": 1000, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
