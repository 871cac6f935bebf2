# Written by envyvax.inputs.generate_countries.
code: "SYC"
name: "Seychelles"
aliases: ["SC"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 9000, "5-9": 8000, "10-14": 8000, "15-19": 7000, "20-24": 7000, "25-29": 9000, "30-34": 8000, "35-39": 8000, "40-44": 9000, "45-49": 8000, "50-54": 7000, "55-59": 6000, "60-64": 5000, "65-69": 3000, "70-74": 2000, "75-79": 1000, "80-84": 1000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
