# Written by envyvax.inputs.generate_countries.
code: "ARM"
name: "Armenia"
aliases: ["AM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 183000, "5-9": 207000, "10-14": 180000, "15-19": 161000, "20-24": 164000, "25-29": 221000, "30-34": 260000, "35-39": 222000, "40-44": 168000, "45-49": 144000, "50-54": 147000, "55-59": 182000, "60-64": 197000, "65-69": 141000, "70-74": 89000, "75-79": 39000, "80-84": 52000, "85-89": 24000, "90-94": 9000, "95-99": 2000, "100+": 0}
