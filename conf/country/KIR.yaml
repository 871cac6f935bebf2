# Written by envyvax.inputs.generate_countries.
code: "KIR"
name: "Kiribati"
aliases: ["KI"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 17000, "5-9": 16000, "10-14": 14000, "15-19": 11000, "20-24": 12000, "25-29": 11000, "30-34": 10000, "35-39": 9000, "40-44": 7000, "45-49": 5000, "50-54": 5000, "55-59": 5000, "60-64": 3000, "65-69": 2000, "70-74": 1000, "75-79": 1000, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
