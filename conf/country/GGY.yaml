# Written by envyvax.inputs.generate_countries.
code: "GGY"
name: "Guernsey"
aliases: ["GG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3000, "5-9": 3000, "10-14": 4000, "15-19": 4000, "20-24": 4000, "25-29": 5000, "30-34": 4000, "35-39": 4000, "40-44": 4000, "45-49": 4000, "50-54": 5000, "55-59": 4000, "60-64": 3000, "65-69": 3000, "70-74": 3000, "75-79": 2000, "80-84": 1000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
