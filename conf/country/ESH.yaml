# Written by envyvax.inputs.generate_countries.
code: "ESH"
name: "Western Sahara"
aliases: ["EH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 47000, "5-9": 47000, "10-14": 45000, "15-19": 41000, "20-24": 40000, "25-29": 44000, "30-34": 52000, "35-39": 56000, "40-44": 48000, "45-49": 39000, "50-54": 32000, "55-59": 25000, "60-64": 20000, "65-69": 15000, "70-74": 9000, "75-79": 5000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
