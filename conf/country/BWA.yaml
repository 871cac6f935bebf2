# Written by envyvax.inputs.generate_countries.
code: "BWA"
name: "Botswana"
aliases: ["BW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 297000, "5-9": 286000, "10-14": 270000, "15-19": 242000, "20-24": 223000, "25-29": 224000, "30-34": 219000, "35-39": 206000, "40-44": 172000, "45-49": 126000, "50-54": 97000, "55-59": 77000, "60-64": 58000, "65-69": 41000, "70-74": 24000, "75-79": 15000, "80-84": 8000, "85-89": 4000, "90-94": 1000, "95-99": 0, "100+": 0}
