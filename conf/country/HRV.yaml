# Written by envyvax.inputs.generate_countries.
code: "HRV"
name: "Croatia"
aliases: ["HR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 180000, "5-9": 190000, "10-14": 203000, "15-19": 196000, "20-24": 230000, "25-29": 238000, "30-34": 250000, "35-39": 276000, "40-44": 281000, "45-49": 270000, "50-54": 271000, "55-59": 288000, "60-64": 295000, "65-69": 278000, "70-74": 225000, "75-79": 155000, "80-84": 130000, "85-89": 74000, "90-94": 25000, "95-99": 5000, "100+": 0}
