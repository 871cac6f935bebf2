# Written by envyvax.inputs.generate_countries.
code: "CIV"
name: "Côte d'Ivoire"
aliases: ["CI", "Ivory Coast"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4202000, "5-9": 3802000, "10-14": 3482000, "15-19": 3071000, "20-24": 2619000, "25-29": 2126000, "30-34": 1761000, "35-39": 1545000, "40-44": 1390000, "45-49": 1073000, "50-54": 792000, "55-59": 564000, "60-64": 392000, "65-69": 282000, "70-74": 176000, "75-79": 108000, "80-84": 59000, "85-89": 26000, "90-94": 8000, "95-99": 2000, "100+": 0}
