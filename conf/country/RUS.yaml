# Written by envyvax.inputs.generate_countries.
code: "RUS"
name: "Russian Federation"
aliases: ["RU", "Russia"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 7890000, "5-9": 9533000, "10-14": 8289000, "15-19": 7342000, "20-24": 6939000, "25-29": 8436000, "30-34": 12244000, "35-39": 12309000, "40-44": 10929000, "45-49": 10037000, "50-54": 8842000, "55-59": 9521000, "60-64": 10164000, "65-69": 8287000, "70-74": 6115000, "75-79": 2604000, "80-84": 3444000, "85-89": 1386000, "90-94": 653000, "95-99": 128000, "100+": 11000}
