# Written by envyvax.inputs.generate_countries.
code: "SGP"
name: "Singapore"
aliases: ["SG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 246000, "5-9": 226000, "10-14": 240000, "15-19": 258000, "20-24": 383000, "25-29": 446000, "30-34": 443000, "35-39": 465000, "40-44": 475000, "45-49": 494000, "50-54": 478000, "55-59": 486000, "60-64": 461000, "65-69": 380000, "70-74": 214000, "75-79": 108000, "80-84": 71000, "85-89": 42000, "90-94": 17000, "95-99": 5000, "100+": 1000}
