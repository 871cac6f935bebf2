# Written by envyvax.inputs.generate_countries.
code: "STP"
name: "Sao Tome and Principe"
aliases: ["ST"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 30000, "5-9": 31000, "10-14": 28000, "15-19": 25000, "20-24": 19000, "25-29": 15000, "30-34": 13000, "35-39": 14000, "40-44": 12000, "45-49": 9000, "50-54": 7000, "55-59": 6000, "60-64": 5000, "65-69": 3000, "70-74": 2000, "75-79": 2000, "80-84": 1000, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
