# Written by envyvax.inputs.generate_countries.
code: "LUX"
name: "Luxembourg"
aliases: ["LU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 33000, "5-9": 34000, "10-14": 34000, "15-19": 33000, "20-24": 38000, "25-29": 48000, "30-34": 51000, "35-39": 50000, "40-44": 49000, "45-49": 46000, "50-54": 47000, "55-59": 44000, "60-64": 36000, "65-69": 29000, "70-74": 23000, "75-79": 17000, "80-84": 13000, "85-89": 8000, "90-94": 4000, "95-99": 1000, "100+": 0}
