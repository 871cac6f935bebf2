# Written by envyvax.inputs.generate_countries.
code: "MNE"
name: "Montenegro"
aliases: ["ME"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 37000, "5-9": 38000, "10-14": 39000, "15-19": 38000, "20-24": 40000, "25-29": 42000, "30-34": 42000, "35-39": 45000, "40-44": 44000, "45-49": 41000, "50-54": 39000, "55-59": 41000, "60-64": 40000, "65-69": 36000, "70-74": 27000, "75-79": 16000, "80-84": 14000, "85-89": 7000, "90-94": 2000, "95-99": 0, "100+": 0}
