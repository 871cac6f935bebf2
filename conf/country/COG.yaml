# Written by envyvax.inputs.generate_countries.
code: "COG"
name: "Congo"
aliases: ["CG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 847000, "5-9": 827000, "10-14": 743000, "15-19": 594000, "20-24": 485000, "25-29": 419000, "30-34": 388000, "35-39": 353000, "40-44": 308000, "45-49": 254000, "50-54": 202000, "55-59": 153000, "60-64": 108000, "65-69": 70000, "70-74": 43000, "75-79": 24000, "80-84": 13000, "85-89": 5000, "90-94": 1000, "95-99": 0, "100+": 0}
