# Written by envyvax.inputs.generate_countries.
code: "BHR"
name: "Bahrain"
aliases: ["BH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 98000, "5-9": 105000, "10-14": 95000, "15-19": 78000, "20-24": 79000, "25-29": 130000, "30-34": 197000, "35-39": 189000, "40-44": 145000, "45-49": 109000, "50-54": 82000, "55-59": 62000, "60-64": 43000, "65-69": 25000, "70-74": 13000, "75-79": 7000, "80-84": 4000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
