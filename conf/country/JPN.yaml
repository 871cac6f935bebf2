# Written by envyvax.inputs.generate_countries.
code: "JPN"
name: "Japan"
aliases: ["JP"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4286000, "5-9": 5022000, "10-14": 5363000, "15-19": 5602000, "20-24": 6036000, "25-29": 6089000, "30-34": 6404000, "35-39": 7044000, "40-44": 8065000, "45-49": 9614000, "50-54": 8833000, "55-59": 7835000, "60-64": 7300000, "65-69": 7756000, "70-74": 9622000, "75-79": 7059000, "80-84": 5729000, "85-89": 4023000, "90-94": 2077000, "95-99": 721000, "100+": 132000}
