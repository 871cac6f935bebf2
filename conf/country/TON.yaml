# Written by envyvax.inputs.generate_countries.
code: "TON"
name: "Tonga"
aliases: ["TO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 12000, "5-9": 12000, "10-14": 12000, "15-19": 11000, "20-24": 9000, "25-29": 8000, "30-34": 6000, "35-39": 6000, "40-44": 5000, "45-49": 5000, "50-54": 5000, "55-59": 4000, "60-64": 3000, "65-69": 2000, "70-74": 2000, "75-79": 1000, "80-84": 1000, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
