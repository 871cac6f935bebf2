# Written by envyvax.inputs.generate_countries.
code: "VUT"
name: "Vanuatu"
aliases: ["VU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 45000, "5-9": 43000, "10-14": 38000, "15-19": 30000, "20-24": 27000, "25-29": 26000, "30-34": 24000, "35-39": 19000, "40-44": 16000, "45-49": 13000, "50-54": 11000, "55-59": 9000, "60-64": 7000, "65-69": 5000, "70-74": 3000, "75-79": 2000, "80-84": 1000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
