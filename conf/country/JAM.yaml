# Written by envyvax.inputs.generate_countries.
code: "JAM"
name: "Jamaica"
aliases: ["JM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 169000, "5-9": 193000, "10-14": 212000, "15-19": 229000, "20-24": 248000, "25-29": 270000, "30-34": 252000, "35-39": 234000, "40-44": 198000, "45-49": 177000, "50-54": 169000, "55-59": 148000, "60-64": 124000, "65-69": 82000, "70-74": 54000, "75-79": 39000, "80-84": 19000, "85-89": 8000, "90-94": 2000, "95-99": 0, "100+": 0}
