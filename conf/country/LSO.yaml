# Written by envyvax.inputs.generate_countries.
code: "LSO"
name: "Lesotho"
aliases: ["LS"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 275000, "5-9": 262000, "10-14": 241000, "15-19": 229000, "20-24": 217000, "25-29": 206000, "30-34": 193000, "35-39": 158000, "40-44": 121000, "45-49": 89000, "50-54": 74000, "55-59": 65000, "60-64": 54000, "65-69": 39000, "70-74": 26000, "75-79": 15000, "80-84": 9000, "85-89": 5000, "90-94": 2000, "95-99": 0, "100+": 0}
