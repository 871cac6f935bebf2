# Written by envyvax.inputs.generate_countries.
code: "ATG"
name: "Antigua and Barbuda"
aliases: ["AG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5000, "5-9": 6000, "10-14": 7000, "15-19": 6000, "20-24": 7000, "25-29": 7000, "30-34": 7000, "35-39": 7000, "40-44": 7000, "45-49": 7000, "50-54": 7000, "55-59": 6000, "60-64": 5000, "65-69": 4000, "70-74": 3000, "75-79": 2000, "80-84": 1000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
