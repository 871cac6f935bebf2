# Written by envyvax.inputs.generate_countries.
code: "CRI"
name: "Costa Rica"
aliases: ["CR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 329000, "5-9": 358000, "10-14": 372000, "15-19": 369000, "20-24": 398000, "25-29": 417000, "30-34": 429000, "35-39": 410000, "40-44": 363000, "45-49": 318000, "50-54": 304000, "55-59": 295000, "60-64": 250000, "65-69": 191000, "70-74": 144000, "75-79": 100000, "80-84": 63000, "85-89": 32000, "90-94": 10000, "95-99": 2000, "100+": 0}
