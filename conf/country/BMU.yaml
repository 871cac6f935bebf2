# Written by envyvax.inputs.generate_countries.
code: "BMU"
name: "Bermuda"
aliases: ["BM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3000, "5-9": 3000, "10-14": 3000, "15-19": 3000, "20-24": 3000, "25-29": 3000, "30-34": 3000, "35-39": 4000, "40-44": 5000, "45-49": 5000, "50-54": 5000, "55-59": 5000, "60-64": 5000, "65-69": 4000, "70-74": 3000, "75-79": 2000, "80-84": 1000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
