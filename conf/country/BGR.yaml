# Written by envyvax.inputs.generate_countries.
code: "BGR"
name: "Bulgaria"
aliases: ["BG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 306000, "5-9": 320000, "10-14": 338000, "15-19": 315000, "20-24": 303000, "25-29": 351000, "30-34": 461000, "35-39": 478000, "40-44": 514000, "45-49": 526000, "50-54": 493000, "55-59": 466000, "60-64": 472000, "65-69": 457000, "70-74": 421000, "75-79": 300000, "80-84": 203000, "85-89": 121000, "90-94": 36000, "95-99": 5000, "100+": 0}
