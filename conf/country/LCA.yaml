# Written by envyvax.inputs.generate_countries.
code: "LCA"
name: "Saint Lucia"
aliases: ["LC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 10000, "5-9": 11000, "10-14": 12000, "15-19": 13000, "20-24": 15000, "25-29": 16000, "30-34": 15000, "35-39": 14000, "40-44": 13000, "45-49": 12000, "50-54": 12000, "55-59": 11000, "60-64": 9000, "65-69": 6000, "70-74": 4000, "75-79": 3000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
