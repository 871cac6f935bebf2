# Written by envyvax.inputs.generate_countries.
code: "LBR"
name: "Liberia"
aliases: ["LR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 745000, "5-9": 714000, "10-14": 670000, "15-19": 580000, "20-24": 472000, "25-29": 373000, "30-34": 321000, "35-39": 295000, "40-44": 262000, "45-49": 210000, "50-54": 163000, "55-59": 122000, "60-64": 92000, "65-69": 70000, "70-74": 49000, "75-79": 33000, "80-84": 16000, "85-89": 5000, "90-94": 1000, "95-99": 0, "100+": 0}
