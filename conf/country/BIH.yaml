# Written by envyvax.inputs.generate_countries.
code: "BIH"
name: "Bosnia and Herzegovina"
aliases: ["BA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 154000, "5-9": 164000, "10-14": 170000, "15-19": 168000, "20-24": 193000, "25-29": 199000, "30-34": 223000, "35-39": 235000, "40-44": 230000, "45-49": 229000, "50-54": 228000, "55-59": 246000, "60-64": 239000, "65-69": 218000, "70-74": 154000, "75-79": 88000, "80-84": 78000, "85-89": 41000, "90-94": 12000, "95-99": 3000, "100+": 0}
