# Written by envyvax.inputs.generate_countries.
code: "KEN"
name: "Kenya"
aliases: ["KE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 6913000, "5-9": 6694000, "10-14": 6744000, "15-19": 5981000, "20-24": 5036000, "25-29": 4313000, "30-34": 3927000, "35-39": 3326000, "40-44": 2659000, "45-49": 2108000, "50-54": 1660000, "55-59": 1253000, "60-64": 884000, "65-69": 578000, "70-74": 400000, "75-79": 250000, "80-84": 151000, "85-89": 81000, "90-94": 33000, "95-99": 11000, "100+": 4000}
