# Written by envyvax.inputs.generate_countries.
code: "PER"
name: "Peru"
aliases: ["PE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2917000, "5-9": 2926000, "10-14": 3034000, "15-19": 2883000, "20-24": 2788000, "25-29": 2748000, "30-34": 2650000, "35-39": 2426000, "40-44": 2184000, "45-49": 1997000, "50-54": 1709000, "55-59": 1434000, "60-64": 1214000, "65-69": 984000, "70-74": 749000, "75-79": 520000, "80-84": 338000, "85-89": 158000, "90-94": 46000, "95-99": 10000, "100+": 1000}
