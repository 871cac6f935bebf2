# Written by envyvax.inputs.generate_countries.
code: "SLV"
name: "El Salvador"
aliases: ["SV"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 508000, "5-9": 555000, "10-14": 564000, "15-19": 585000, "20-24": 658000, "25-29": 603000, "30-34": 472000, "35-39": 383000, "40-44": 372000, "45-49": 336000, "50-54": 301000, "55-59": 254000, "60-64": 209000, "65-69": 172000, "70-74": 135000, "75-79": 98000, "80-84": 63000, "85-89": 31000, "90-94": 12000, "95-99": 3000, "100+": 0}
