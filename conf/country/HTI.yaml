# Written by envyvax.inputs.generate_countries.
code: "HTI"
name: "Haiti"
aliases: ["HT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1277000, "5-9": 1234000, "10-14": 1193000, "15-19": 1143000, "20-24": 1082000, "25-29": 1001000, "30-34": 928000, "35-39": 796000, "40-44": 656000, "45-49": 523000, "50-54": 438000, "55-59": 368000, "60-64": 294000, "65-69": 219000, "70-74": 143000, "75-79": 90000, "80-84": 44000, "85-89": 15000, "90-94": 3000, "95-99": 0, "100+": 0}
