# Written by envyvax.inputs.generate_countries.
code: "SXM"
name: "Sint Maarten (Dutch part)"
aliases: ["SX", "Sint Maarten"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1000, "5-9": 1000, "10-14": 3000, "15-19": 5000, "20-24": 5000, "25-29": 3000, "30-34": 0, "35-39": 0, "40-44": 2000, "45-49": 5000, "50-54": 6000, "55-59": 5000, "60-64": 4000, "65-69": 2000, "70-74": 1000, "75-79": 1000, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
