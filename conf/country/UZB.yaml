# Written by envyvax.inputs.generate_countries.
code: "UZB"
name: "Uzbekistan"
aliases: ["UZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3847000, "5-9": 3367000, "10-14": 3035000, "15-19": 2576000, "20-24": 2656000, "25-29": 3060000, "30-34": 3002000, "35-39": 2605000, "40-44": 2163000, "45-49": 1864000, "50-54": 1595000, "55-59": 1465000, "60-64": 1149000, "65-69": 793000, "70-74": 427000, "75-79": 234000, "80-84": 159000, "85-89": 66000, "90-94": 18000, "95-99": 2000, "100+": 0}
