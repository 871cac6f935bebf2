# Written by envyvax.inputs.generate_countries.
code: "ROU"
name: "Romania"
aliases: ["RO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1029000, "5-9": 1013000, "10-14": 1055000, "15-19": 1028000, "20-24": 1026000, "25-29": 1031000, "30-34": 1340000, "35-39": 1293000, "40-44": 1507000, "45-49": 1491000, "50-54": 1625000, "55-59": 1025000, "60-64": 1207000, "65-69": 1206000, "70-74": 954000, "75-79": 610000, "80-84": 500000, "85-89": 276000, "90-94": 96000, "95-99": 14000, "100+": 1000}
