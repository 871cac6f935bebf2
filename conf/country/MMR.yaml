# Written by envyvax.inputs.generate_countries.
code: "MMR"
name: "Myanmar"
aliases: ["MM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4491000, "5-9": 4426000, "10-14": 4469000, "15-19": 4600000, "20-24": 4478000, "25-29": 4410000, "30-34": 4234000, "35-39": 4173000, "40-44": 3789000, "45-49": 3431000, "50-54": 3058000, "55-59": 2589000, "60-64": 2085000, "65-69": 1568000, "70-74": 1001000, "75-79": 565000, "80-84": 291000, "85-89": 113000, "90-94": 25000, "95-99": 2000, "100+": 0}
