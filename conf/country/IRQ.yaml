# Written by envyvax.inputs.generate_countries.
code: "IRQ"
name: "Iraq"
aliases: ["IQ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5691000, "5-9": 5792000, "10-14": 5113000, "15-19": 4496000, "20-24": 4077000, "25-29": 3612000, "30-34": 3022000, "35-39": 2576000, "40-44": 2232000, "45-49": 1948000, "50-54": 1592000, "55-59": 1201000, "60-64": 699000, "65-69": 641000, "70-74": 412000, "75-79": 251000, "80-84": 125000, "85-89": 44000, "90-94": 10000, "95-99": 1000, "100+": 0}
