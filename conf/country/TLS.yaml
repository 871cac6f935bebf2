# Written by envyvax.inputs.generate_countries.
code: "TLS"
name: "Timor-Leste"
aliases: ["TL", "East Timor"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 157000, "5-9": 154000, "10-14": 155000, "15-19": 157000, "20-24": 138000, "25-29": 111000, "30-34": 92000, "35-39": 73000, "40-44": 55000, "45-49": 51000, "50-54": 46000, "55-59": 35000, "60-64": 27000, "65-69": 24000, "70-74": 22000, "75-79": 14000, "80-84": 6000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
