# Written by envyvax.inputs.generate_countries.
code: "TCA"
name: "Turks and Caicos Islands"
aliases: ["TC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3000, "5-9": 2000, "10-14": 3000, "15-19": 2000, "20-24": 3000, "25-29": 3000, "30-34": 4000, "35-39": 4000, "40-44": 4000, "45-49": 4000, "50-54": 3000, "55-59": 3000, "60-64": 2000, "65-69": 2000, "70-74": 1000, "75-79": 1000, "80-84": 1000, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
