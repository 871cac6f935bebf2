# Written by envyvax.inputs.generate_countries.
code: "BRB"
name: "Barbados"
aliases: ["BB"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 15000, "5-9": 15000, "10-14": 18000, "15-19": 18000, "20-24": 19000, "25-29": 18000, "30-34": 18000, "35-39": 19000, "40-44": 18000, "45-49": 20000, "50-54": 19000, "55-59": 20000, "60-64": 19000, "65-69": 16000, "70-74": 12000, "75-79": 8000, "80-84": 5000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
