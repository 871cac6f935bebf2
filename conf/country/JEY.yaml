# Written by envyvax.inputs.generate_countries.
code: "JEY"
name: "Jersey"
aliases: ["JE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5000, "5-9": 5000, "10-14": 6000, "15-19": 6000, "20-24": 7000, "25-29": 8000, "30-34": 8000, "35-39": 8000, "40-44": 8000, "45-49": 8000, "50-54": 8000, "55-59": 8000, "60-64": 6000, "65-69": 5000, "70-74": 5000, "75-79": 3000, "80-84": 2000, "85-89": 1000, "90-94": 1000, "95-99": 0, "100+": 0}
