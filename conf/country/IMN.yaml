# Written by envyvax.inputs.generate_countries.
code: "IMN"
name: "Isle of Man"
aliases: ["IM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4000, "5-9": 4000, "10-14": 5000, "15-19": 4000, "20-24": 4000, "25-29": 4000, "30-34": 5000, "35-39": 5000, "40-44": 5000, "45-49": 6000, "50-54": 7000, "55-59": 7000, "60-64": 6000, "65-69": 5000, "70-74": 5000, "75-79": 4000, "80-84": 2000, "85-89": 1000, "90-94": 1000, "95-99": 0, "100+": 0}
