# Written by envyvax.inputs.generate_countries.
code: "EST"
name: "Estonia"
aliases: ["EE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 71000, "5-9": 71000, "10-14": 77000, "15-19": 66000, "20-24": 62000, "25-29": 74000, "30-34": 100000, "35-39": 97000, "40-44": 91000, "45-49": 91000, "50-54": 87000, "55-59": 84000, "60-64": 86000, "65-69": 79000, "70-74": 67000, "75-79": 45000, "80-84": 43000, "85-89": 24000, "90-94": 11000, "95-99": 2000, "100+": 0}
