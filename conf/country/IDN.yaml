# Written by envyvax.inputs.generate_countries.
code: "IDN"
name: "Indonesia"
aliases: ["ID"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 22414000, "5-9": 23705000, "10-14": 23624000, "15-19": 22220000, "20-24": 21902000, "25-29": 21166000, "30-34": 20590000, "35-39": 20852000, "40-44": 19917000, "45-49": 18177000, "50-54": 16241000, "55-59": 13725000, "60-64": 10660000, "65-69": 7491000, "70-74": 4950000, "75-79": 3351000, "80-84": 1865000, "85-89": 707000, "90-94": 171000, "95-99": 23000, "100+": 2000}
