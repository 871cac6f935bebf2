# Written by envyvax.inputs.generate_countries.
code: "REU"
name: "Réunion"
aliases: ["RE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 72000, "5-9": 76000, "10-14": 76000, "15-19": 77000, "20-24": 70000, "25-29": 59000, "30-34": 55000, "35-39": 56000, "40-44": 57000, "45-49": 62000, "50-54": 66000, "55-59": 65000, "60-64": 52000, "65-69": 43000, "70-74": 31000, "75-79": 22000, "80-84": 15000, "85-89": 9000, "90-94": 4000, "95-99": 1000, "100+": 0}
