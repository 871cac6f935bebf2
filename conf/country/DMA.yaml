# Written by envyvax.inputs.generate_countries.
code: "DMA"
name: "Dominica"
aliases: ["DM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5000, "5-9": 5000, "10-14": 5000, "15-19": 6000, "20-24": 6000, "25-29": 7000, "30-34": 6000, "35-39": 5000, "40-44": 4000, "45-49": 5000, "50-54": 5000, "55-59": 4000, "60-64": 3000, "65-69": 2000, "70-74": 2000, "75-79": 1000, "80-84": 1000, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
