# Written by envyvax.inputs.generate_countries.
code: "NCL"
name: "New Caledonia"
aliases: ["NC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 21000, "5-9": 22000, "10-14": 22000, "15-19": 21000, "20-24": 20000, "25-29": 20000, "30-34": 21000, "35-39": 21000, "40-44": 20000, "45-49": 20000, "50-54": 19000, "55-59": 16000, "60-64": 13000, "65-69": 10000, "70-74": 8000, "75-79": 6000, "80-84": 4000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
