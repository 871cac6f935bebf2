# Written by envyvax.inputs.generate_countries.
code: "ABW"
name: "Aruba"
aliases: ["AW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5000, "5-9": 6000, "10-14": 7000, "15-19": 7000, "20-24": 6000, "25-29": 6000, "30-34": 7000, "35-39": 7000, "40-44": 7000, "45-49": 8000, "50-54": 8000, "55-59": 9000, "60-64": 8000, "65-69": 7000, "70-74": 5000, "75-79": 3000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
