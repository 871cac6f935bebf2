# Written by envyvax.inputs.generate_countries.
code: "SAU"
name: "Saudi Arabia"
aliases: ["SA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3187000, "5-9": 3178000, "10-14": 3047000, "15-19": 2687000, "20-24": 2507000, "25-29": 2889000, "30-34": 3013000, "35-39": 3324000, "40-44": 3652000, "45-49": 3078000, "50-54": 2193000, "55-59": 1423000, "60-64": 837000, "65-69": 422000, "70-74": 206000, "75-79": 143000, "80-84": 104000, "85-89": 43000, "90-94": 14000, "95-99": 3000, "100+": 0}
