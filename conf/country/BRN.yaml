# Written by envyvax.inputs.generate_countries.
code: "BRN"
name: "Brunei Darussalam"
aliases: ["BN", "Brunei"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 32000, "5-9": 35000, "10-14": 33000, "15-19": 34000, "20-24": 34000, "25-29": 34000, "30-34": 38000, "35-39": 39000, "40-44": 37000, "45-49": 33000, "50-54": 29000, "55-59": 23000, "60-64": 18000, "65-69": 12000, "70-74": 7000, "75-79": 4000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
