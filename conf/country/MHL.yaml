# Written by envyvax.inputs.generate_countries.
code: "MHL"
name: "Marshall Islands"
aliases: ["MH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4000, "5-9": 5000, "10-14": 5000, "15-19": 3000, "20-24": 3000, "25-29": 2000, "30-34": 3000, "35-39": 3000, "40-44": 3000, "45-49": 2000, "50-54": 2000, "55-59": 2000, "60-64": 1000, "65-69": 1000, "70-74": 1000, "75-79": 0, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
