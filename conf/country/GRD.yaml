# Written by envyvax.inputs.generate_countries.
code: "GRD"
name: "Grenada"
aliases: ["GD"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 10000, "5-9": 10000, "10-14": 10000, "15-19": 9000, "20-24": 9000, "25-29": 10000, "30-34": 12000, "35-39": 10000, "40-44": 7000, "45-49": 6000, "50-54": 6000, "55-59": 7000, "60-64": 6000, "65-69": 4000, "70-74": 3000, "75-79": 2000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
