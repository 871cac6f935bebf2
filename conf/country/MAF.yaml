# Written by envyvax.inputs.generate_countries.
code: "MAF"
name: "Saint Martin (French part)"
aliases: ["MF", "Saint Martin"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2000, "5-9": 2000, "10-14": 3000, "15-19": 2000, "20-24": 1000, "25-29": 2000, "30-34": 2000, "35-39": 2000, "40-44": 2000, "45-49": 3000, "50-54": 3000, "55-59": 3000, "60-64": 2000, "65-69": 1000, "70-74": 1000, "75-79": 1000, "80-84": 0, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
