# Written by envyvax.inputs.generate_countries.
code: "MAC"
name: "China Macao SAR"
aliases: ["MO", "Macao", "Macau"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 40000, "5-9": 34000, "10-14": 26000, "15-19": 27000, "20-24": 44000, "25-29": 58000, "30-34": 69000, "35-39": 61000, "40-44": 52000, "45-49": 48000, "50-54": 47000, "55-59": 52000, "60-64": 43000, "65-69": 34000, "70-74": 21000, "75-79": 11000, "80-84": 9000, "85-89": 6000, "90-94": 3000, "95-99": 1000, "100+": 0}
