# Written by envyvax.inputs.generate_countries.
code: "BHS"
name: "Bahamas"
aliases: ["BS"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 23000, "5-9": 26000, "10-14": 31000, "15-19": 33000, "20-24": 34000, "25-29": 35000, "30-34": 31000, "35-39": 29000, "40-44": 29000, "45-49": 30000, "50-54": 27000, "55-59": 25000, "60-64": 19000, "65-69": 13000, "70-74": 9000, "75-79": 6000, "80-84": 4000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
